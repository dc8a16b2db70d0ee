import type { Description } from '../description/description.js';
import { childrenOf } from '../description/kinds.js';
import { fieldsWithin } from '../description/walk.js';
import { assertOption } from '../errors/options.js';
import { SpecError } from '../errors/programmer-errors.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { defaultValidator } from './absent.js';
import { ValidationContext, reasonOf } from './context.js';
import { TYPED } from './mode.js';
import { prepare } from './prepare.js';

/** What must be done before or after a field's validator runs. */
export interface Needs {
  readonly hasLookups: boolean;
  /** Whether a field looks at the content of a file. */
  readonly readsFiles: boolean;
}

const soundFields = new WeakMap<Description, Needs>();

/** Throws a SpecError for the mistakes that show only once every `lazy()` can be resolved. */
export function assertSound(field: Description): Needs {
  const known = soundFields.get(field);
  if (known) return known;
  const all = fieldsWithin([field]);
  assertOption(
    all.every(({ shape }) => childrenOf(shape).every((child) => child.sources === undefined)),
    '.from() belongs on a field of the spec itself, not on one inside an object or list',
  );
  all.forEach(assertSoundDefault);
  const needs = {
    hasLookups: all.some(({ steps }) => steps.some((step) => step.kind === 'lookup')),
    readsFiles: all.some(
      ({ shape }) => shape.kind === 'embeddedJson' || (shape.kind === 'file' && shape.sniff),
    ),
  };
  soundFields.set(field, needs);
  return needs;
}

function assertSoundDefault(field: Description): void {
  if (field.defaultValue === undefined || soundFields.has(field)) return;
  const context = new ValidationContext(DEFAULT_LIMITS);
  defaultValidator(field, field.defaultValue, TYPED, prepare)(undefined, context);
  const [issue] = context.issues;
  if (issue === undefined) return;
  const reason = (issue.path.length > 0 ? '' : 'it ') + reasonOf(issue);
  throw new SpecError(`A default is refused by its own field: ${reason}`);
}
