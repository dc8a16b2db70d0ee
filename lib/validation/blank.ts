import { fieldUnder, partsOf } from '../description/descent.js';
import { describing, type Description } from '../description/description.js';
import { isContainer, isFlag } from '../description/kinds.js';
import { alternativesOf, fieldsWithin, isUnion } from '../description/walk.js';
import { BARE, isMarkedData, plainValue } from '../parsers/annotated.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { cachedFor } from '../support/bounded-cache.js';
import { isList, isPlainObject, valuesIn } from '../support/plain.js';
import { ValidationContext, isFailed, type Prepare } from './context.js';
import { modeIn, type Mode } from './mode.js';

// A browser sends every input, filled in or not, while a program sends a blank to say something.
// These tests tell the two apart.

export function isBlank(field: Description, value: unknown): boolean {
  if (typeof value !== 'string') return false;
  if (value === '') return true;
  return value.trim() === '' && (field.trim || field.shape.kind !== 'text');
}

/** Whether it is undefined when absent, as the fields of `partial()` are. */
export function isPartial({ defaultValue }: Description): boolean {
  return defaultValue !== undefined && defaultValue.value === undefined;
}

/** Whether absent and null are two things for the field, so that a blank can only mean null. */
export function isClearable(field: Description): boolean {
  return field.nullable && isPartial(field);
}

/** Whether a form spells the field as several inputs. */
function isGroup(field: Description): boolean {
  return alternativesOf(field).some(({ kind }) => kind === 'object');
}

/** Whether some alternative is there for the empty text, as `oneOf([''])` is. */
export function namesBlank(field: Description): boolean {
  return alternativesOf(field).some((shape) =>
    shape.kind === 'oneOf' ? shape.options.includes('') : shape.kind === 'text' && shape.max === 0,
  );
}

export type BlankTest = (value: unknown) => boolean;

/**
 * For an optional member or a row of a form: tells the values that mean absent, or null if it is
 * clearable, before the field sees them. Undefined if there are none.
 */
export function blankTest(
  field: Description,
  outer: Mode,
  prepare: Prepare,
): BlankTest | undefined {
  const mode = modeIn(field, outer);
  if (!mode.formBlanks) return undefined;
  const isNamed = field.shape.kind === 'anyOf' && namesBlank(field);
  const clears = isClearable(field) && !isNamed;
  const isLoneBlank: BlankTest = (value) =>
    value === BARE ? !isFlag(field) : isBlank(field, value);
  if (mode.keepsBlanks || !isGroup(field)) return clears ? isLoneBlank : undefined;
  const test = new GroupTest(mode, prepare);
  return (value) =>
    typeof value === 'string' || value === BARE
      ? !isNamed && isLoneBlank(value)
      : isLeftBlank(field, value, mode) && !test.holdsInstruction(field, value);
}

/**
 * Whether some of the field's inputs were sent, and every one of them blank. A form's state in memory
 * also holds the inputs for which a browser would send nothing.
 */
export function isLeftBlank(
  field: Description,
  value: unknown,
  mode: Mode,
  outer = mode.unknown,
): boolean {
  const { shape } = field;
  const isState = mode.dialect !== 'text';
  if (value === BARE) return !isFlag(field);
  if (isState && (value === null || (value === false && shape.kind === 'checkbox'))) return true;
  if (typeof value !== 'object' || isMarkedData(value)) return isBlank(field, value);
  if (isUnion(field)) {
    return (
      isGroup(field) &&
      (isState ? isUntouched(value, boxesWithin(field)) : holdsOnlyEmptyText(value))
    );
  }
  if (!isContainer(shape) || (shape.kind === 'object' && !isPlainObject(value))) return false;
  const unknown = shape.kind === 'object' ? (shape.unknown ?? outer) : outer;
  let someSent = isState;
  for (const [key, child] of Object.entries(value ?? {})) {
    const inner = shape.kind === 'list' ? shape.item : fieldUnder(shape, key);
    // An unknown name must still be reported.
    const isIgnorable = unknown === 'ignore' || (shape.kind === 'object' && shape.allows(key));
    if (inner ? !isLeftBlank(inner, child, mode, unknown) : !isIgnorable) return false;
    someSent ||= inner !== undefined;
  }
  return someSent;
}

function holdsOnlyEmptyText(value: unknown): boolean {
  const children = valuesIn(value);
  return value === '' || (children.length > 0 && children.every(holdsOnlyEmptyText));
}

/** In a union whose branch is not known, an unticked box is known by its name. */
function isUntouched(state: unknown, boxes: ReadonlySet<string>): boolean {
  if (!isList(state) && !isPlainObject(state)) return state === '' || state === null;
  return Object.entries(state).every(([key, child]) =>
    child === false ? boxes.has(key) : isUntouched(child, boxes),
  );
}

const boxesWithin = /* @__PURE__ */ cachedFor((field: Description) => {
  const members = fieldsWithin([field]).flatMap(({ shape }) =>
    shape.kind === 'object' ? shape.members : [],
  );
  return new Set(
    members.filter((one) => one.field.shape.kind === 'checkbox').map(({ name }) => name),
  );
});

/** Looks for a blank that says something, in a value that has only blanks. */
class GroupTest {
  constructor(
    private readonly mode: Mode,
    private readonly prepare: Prepare,
  ) {}

  holdsInstruction(field: Description, value: unknown, inPatch = false): boolean {
    const alternatives = field.shape.kind === 'anyOf' ? alternativesOf(field) : [field.shape];
    if (typeof value !== 'object' || value === BARE) {
      // No input of a browser's stands for a whole container.
      if (alternatives.some(isContainer) && namesBlank(field)) return true;
      return inPatch && (field.nullable || this.takes(field, plainValue(value)));
    }
    return alternatives.some((shape) =>
      partsOf(describing(shape), value).some((part) => {
        const isEntry = shape.kind !== 'object' || !shape.names.includes(part.key);
        const isPatched = isEntry ? inPatch || isPartial(field) : isPartial(part.field);
        // A blank group inside a patch clears itself.
        if (!isEntry && isClearable(part.field)) return true;
        return this.holdsInstruction(part.field, part.value, isPatched);
      }),
    );
  }

  private takes(field: Description, blank: unknown): boolean {
    return !isFailed(this.prepare(field, this.mode)(blank, new ValidationContext(DEFAULT_LIMITS)));
  }
}
