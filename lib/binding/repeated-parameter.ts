import { describing, type Description } from '../description/description.js';
import { childrenOf, traitsOf } from '../description/kinds.js';
import { plainValue } from '../parsers/annotated.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { sameData } from '../seal/members.js';
import { cachedFor } from '../support/bounded-cache.js';
import { ValidationContext, isFailed } from '../validation/context.js';
import { TYPED, inDialect } from '../validation/mode.js';
import { prepare } from '../validation/prepare.js';
import { plainLiteral } from '../validation/scalars/exact-numbers.js';

/** Whether a value in the body only repeats a parameter of the path, in this or another spelling. */
export function repeatsParameter(field: Description, inPath: unknown, inBody: unknown): boolean {
  const [wanted, sent] = [spelled(inPath), spelled(inBody)];
  if (wanted === undefined || sent === undefined) return false;
  if (wanted === sent) return true;
  const read = readerOf(field);
  const value = read(wanted);
  return value !== undefined && sameData(value, read(sent));
}

/** Undefined unless it is a single value. A long number keeps the digits that were sent. */
function spelled(sent: unknown): string | undefined {
  const value = plainLiteral(sent) ?? plainValue(sent);
  return ['string', 'number', 'boolean', 'bigint'].includes(typeof value)
    ? String(value)
    : undefined;
}

/** By the shape alone, so that none of the user's code runs twice. */
const readerOf = /* @__PURE__ */ cachedFor(({ shape }: Description) => {
  const isSingle = traitsOf(shape).structure === 'single' && childrenOf(shape).length === 0;
  const validate = isSingle ? prepare(describing(shape), inDialect(TYPED, 'text')) : undefined;
  return (text: string): unknown => {
    const value = validate?.(text, new ValidationContext(DEFAULT_LIMITS));
    return isFailed(value) ? undefined : value;
  };
});
