import type { Description } from '../description/description.js';
import { isFailed, type DraftIssue, type Validator } from './context.js';
import { Pending, isPending } from './pending.js';

/** Gives the field's own issues, now or after its lookups, the field's own messages and label. */
export function withMessages({ messages, label }: Description, validate: Validator): Validator {
  if (messages === undefined && label === undefined) return validate;
  const claim = (issues: readonly DraftIssue[]): void => {
    for (const issue of issues) {
      const { path, detail } = issue;
      const isOwn = path.length === Number('isAtKey' in detail);
      if (isOwn && messages && Object.hasOwn(messages, detail.code)) issue.messages = messages;
      // The items of a list go by its label, unless they have their own.
      if (path.every((key) => typeof key === 'number')) issue.label ??= label;
      else if (label) issue.outer ??= { label, path };
    }
  };
  return (sent, context) => {
    const mark = context.issues.length;
    const value = validate(sent, context);
    if (isFailed(value)) claim(context.issues.slice(mark));
    return isPending(value, context) ? observed(value, claim) : value;
  };
}

export function observed(
  pending: Pending,
  observe: (issues: readonly DraftIssue[]) => void,
): Pending {
  const watched = new Pending(async (services) => {
    const settled = await pending.settle(services);
    observe(settled.issues);
    return settled;
  }, pending.size);
  watched.subject = pending.subject;
  return watched;
}
