import type { Description } from '../description/description.js';
import { isFailed, type DraftIssue, type Validator } from './context.js';
import { Pending, isPending } from './pending.js';

/** Gives the field's own issues, now or after its lookups, the field's own messages. */
export function withMessages({ messages }: Description, validate: Validator): Validator {
  if (messages === undefined) return validate;
  const claim = (issues: readonly DraftIssue[]): void => {
    for (const issue of issues) {
      const isOwn = issue.path.length === Number('isAtKey' in issue.detail);
      if (isOwn && Object.hasOwn(messages, issue.detail.code)) issue.messages = messages;
    }
  };
  return (sent, context) => {
    const mark = context.issues.length;
    const value = validate(sent, context);
    if (isFailed(value)) claim(context.issues.slice(mark));
    return isPending(value, context) ? observed(value, claim) : value;
  };
}

function observed(pending: Pending, observe: (issues: readonly DraftIssue[]) => void): Pending {
  const watched = new Pending(async (services) => {
    const settled = await pending.settle(services);
    observe(settled.issues);
    return settled;
  });
  watched.subject = pending.subject;
  return watched;
}
