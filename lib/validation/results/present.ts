import { isAlwaysGiven, type Description, type Shape } from '../../description/description.js';
import { traitsOf } from '../../description/kinds.js';
import { isLazy, resolveLazy } from '../../description/lazy.js';
import { fieldsWithin, transforms } from '../../description/walk.js';
import { dotted } from '../../errors/names.js';
import { assertOption } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { DEFAULT_LIMITS } from '../../parsers/limits.js';
import { once } from '../../support/bounded-cache.js';
import { toJsonText } from '../../support/plain.js';
import { discard } from '../../support/streams.js';
import { FAILED, ValidationContext, isFailed, type Prepare, type Validator } from '../context.js';
import { TYPED, modeWith, type Mode } from '../mode.js';
import { cached } from '../prepare.js';
import { listResult, objectResult, recordResult, variantResult } from './containers.js';
import { JsonText, writing } from './json-text.js';
import { assertResultDepth, singleResult } from './single.js';
import { widestBranch } from './widest-branch.js';

/** Gives the part of a result that a field declares, or throws a SpecError if it does not fit. */
export type Presenter = (result: unknown, report?: (misfit: SpecError) => void) => unknown;

export interface PresentOptions {
  /** Whether to give a JsonText, in place of a copy. */
  readonly asJson?: boolean;
  /** Whether a broken bound or format is given to `report`, and the value let through. */
  readonly lenient?: boolean;
}

const MOST_REASONS = 5;

export function presenterFor(
  field: Description,
  { asJson = false, lenient = false }: PresentOptions = {},
): Presenter {
  for (const inner of fieldsWithin([field])) {
    // We cannot see which members another library declares, and so could not keep the others back.
    assertOption(
      !traitsOf(inner.shape).takesFile,
      `"returns" cannot hold a file, embeddedJson() or another library's validator`,
    );
    assertOption(
      !transforms(inner) || inner.shape.kind === 'object',
      '"returns" describes what is written, so it cannot hold .map() or .lookup() on a single value or a list',
    );
  }
  const mode = modeWith(TYPED, { asTime: true, timeless: true, asJson });
  const present = prepareResult(field, mode);
  const presentMisfit = (
    result: unknown,
    context: ValidationContext,
    report: Parameters<Presenter>[1],
  ): unknown => {
    const reasons = context.issues
      .slice(0, MOST_REASONS)
      .map(({ path, detail }) => `${dotted(['result', ...path])} ${detail.message}`);
    const misfit = new SpecError(`The result does not fit "returns": ${reasons.join('; ')}`);
    const anyway = lenient
      ? prepareResult(field, modeWith(mode, { lenient, asJson: false }))(result, context.fork())
      : FAILED;
    if (isFailed(anyway)) throw misfit;
    report?.(misfit);
    return asJson ? new JsonText(toJsonText(anyway)) : anyway;
  };
  return (result, report) => {
    try {
      const context = new ValidationContext(DEFAULT_LIMITS);
      const shown = present(result, context);
      if (isFailed(shown)) return presentMisfit(result, context, report);
      return asJson ? new JsonText(String(shown)) : shown;
    } catch (error) {
      discard(result);
      throw error;
    }
  };
}

/** By the shape alone, so that none of the user's code runs and no text is trimmed. */
const prepareResult: Prepare = /* @__PURE__ */ cached((field, mode) => {
  if (isLazy(field)) return lazyResult(field, mode);
  const present = shapeResult(field.shape, mode);
  if (!field.nullable) return present;
  const asNull = mode.asJson ? 'null' : null;
  return (value, context) => (value === null ? asNull : present(value, context));
});

const newDepth = (): { levels: number } => ({ levels: 0 });

function lazyResult(field: Description, mode: Mode): Validator {
  const presenter = once(() => prepareResult(resolveLazy(field), mode));
  return (value, context) => {
    const depth = context.state(newDepth);
    assertResultDepth(++depth.levels);
    const shown = presenter()(value, context);
    depth.levels--;
    return shown;
  };
}

function shapeResult(shape: Shape, mode: Mode): Validator {
  if (mode.asJson && !hasFixedText(shape)) {
    return writing(shapeResult(shape, modeWith(mode, { asJson: false })));
  }
  if (shape.kind === 'list') return listResult(shape, mode, prepareResult);
  if (shape.kind === 'object') return objectResult(shape, mode, prepareResult);
  if (shape.kind === 'record') return recordResult(shape, mode, prepareResult);
  if (shape.kind === 'variant') return variantResult(shape, mode, prepareResult);
  if (shape.kind === 'anyOf') return widestBranch(shape, mode, prepareResult);
  return singleResult(shape, mode);
}

/** False where the value decides which members are written. */
function hasFixedText(shape: Shape): boolean {
  if (shape.kind === 'object') return !shape.rest && shape.members.every(isAlwaysGiven);
  return shape.kind !== 'record' && shape.kind !== 'anyOf';
}
