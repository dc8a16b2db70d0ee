import type { DefaultValue, Description } from '../description/description.js';
import { childrenOf } from '../description/kinds.js';
import { fieldsWithin } from '../description/walk.js';
import { reasonOf } from '../errors/field-issues.js';
import { assertOption } from '../errors/options.js';
import { SpecError } from '../errors/programmer-errors.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { defaultValidator } from './absent.js';
import { ValidationContext, finishIssue } from './context.js';
import { TYPED, modeWith, type Mode } from './mode.js';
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
  for (const inner of all.filter((one) => !soundFields.has(one))) {
    const { defaultValue, example } = inner;
    if (defaultValue) assertAccepted('A default', inner, defaultValue, TYPED);
    // An example that has aged must not stop a server from starting.
    if (example) assertAccepted('An example', inner, example, modeWith(TYPED, { timeless: true }));
  }
  const needs = {
    hasLookups: all.some(({ steps }) => steps.some((step) => step.kind === 'lookup')),
    readsFiles: all.some(
      ({ shape }) => shape.kind === 'embeddedJson' || (shape.kind === 'file' && shape.sniff),
    ),
  };
  soundFields.set(field, needs);
  return needs;
}

function assertAccepted(what: string, field: Description, given: DefaultValue, mode: Mode): void {
  const context = new ValidationContext(DEFAULT_LIMITS);
  const isSent = given === field.example;
  (isSent ? prepare(field, mode) : defaultValidator(field, given, mode, prepare))(
    given.value,
    context,
  );
  const [issue] = context.issues;
  if (issue === undefined) return;
  const reason = (issue.path.length > 0 ? '' : 'it ') + reasonOf(finishIssue(issue));
  throw new SpecError(`${what} is refused by its own field: ${reason}`);
}
