import { detailOf } from '../../errors/issue.js';
import { bodyErrors } from '../../errors/request-errors.js';
import { plainValue } from '../../parsers/annotated.js';
import { isMixed, mixedText } from '../../parsers/xml/text.js';
import { XmlNode } from '../../parsers/xml/node.js';
import { cachedFor } from '../../support/bounded-cache.js';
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
  return refuseMixed(mixedWithin(sent), context);
}

function mixedWithin(sent: unknown): object | false {
  const value = plainValue(sent);
  return typeof sent === 'object' && sent !== null && typeof value === 'object' && firstMixed(sent);
}

/** Remembered, since each alternative at each level of a recursion may ask. */
const firstMixed = /* @__PURE__ */ cachedFor((sent: object): object | false => {
  const value = plainValue(sent);
  return valuesIn(value).map(mixedWithin).find(Boolean) || (isMixed(value) && sent);
});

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
