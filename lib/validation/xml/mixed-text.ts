import { detailOf } from '../../errors/issue.js';
import { bodyErrors } from '../../errors/request-errors.js';
import { plainValue } from '../../parsers/annotated.js';
import { isMixed, mixedText } from '../../parsers/xml/elements.js';
import { XmlNode } from '../../parsers/xml/node.js';
import { valuesIn } from '../../support/plain.js';
import type { Failed, ValidationContext, Validator } from '../context.js';

// Text that is mixed with elements refuses the whole request. It is an issue at first, and not an
// exception, since another alternative of an `anyOf` may ignore the element.

/** Fails if this very element is mixed. */
export function refuseMixed(sent: unknown, context: ValidationContext): Failed | undefined {
  if (!(sent instanceof XmlNode && isMixed(sent.value))) return undefined;
  return context.fail(detailOf('shape', mixedText(sent.name.local)), 'format');
}

export function refuseMixedWithin(sent: unknown, context: ValidationContext): Failed | undefined {
  for (const child of valuesIn(plainValue(sent))) {
    const failed = refuseMixedWithin(child, context);
    if (failed) return failed;
  }
  return refuseMixed(sent, context);
}

/** For an `anyOf`: if no alternative fits and one met mixed text, that is the issue. */
export function exposingMixed(validate: Validator): Validator {
  return (sent, context) => {
    const mark = context.issues.length;
    const value = validate(sent, context);
    const cause = context.issues[mark]?.detail.notes?.causes?.find(({ kind }) => kind === 'format');
    if (cause === undefined) return value;
    context.rollBackIssues(mark);
    return context.fail(cause, 'format');
  };
}

export function assertNothingMixed({ issues }: ValidationContext): void {
  const issue = issues.find(({ kind }) => kind === 'format');
  if (issue) throw bodyErrors.shape(issue.detail.message);
}
