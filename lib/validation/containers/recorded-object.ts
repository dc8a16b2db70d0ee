import { whenAbsent, type Member, type ObjectShape } from '../../description/description.js';
import { define, put, type PlainObject } from '../../support/plain.js';
import { isFailed, type Validator } from '../context.js';
import { modeWith, type Mode } from '../mode.js';
import { keepMember, putParts, recordingParts } from '../recording.js';
import type { Rendering, Snapshot } from '../snapshot.js';

/** V8 makes a wider object a dictionary, four times the size, when a new name is assigned to it. */
const WIDEST_ASSIGNED = 16;

/**
 * Records the values of one `object()`. A row of two bytes stands for all its defaults, so those
 * are kept once, and each row keeps only the members that were sent.
 */
export class ObjectRecording {
  /** The names that every row has, in their declared order. */
  private readonly template: PlainObject;
  /** As parts. */
  private readonly defaults: Snapshot[] = [];
  private readonly nullIfAbsent: readonly Member[];
  private readonly isWide: boolean;

  constructor(
    { members }: ObjectShape,
    private readonly mode: Mode,
  ) {
    this.template = Object.fromEntries(
      members.filter(isAlwaysWritten).map(({ name }) => [name, null]),
    );
    this.nullIfAbsent = members.filter((member) => whenAbsent(member)?.value === null);
    this.isWide = members.length > WIDEST_ASSIGNED;
  }

  member(name: string, validatorIn: (mode: Mode) => Validator): Validator {
    const validate = validatorIn(this.mode);
    if (!this.mode.records) return validate;
    let giveDefault: Validator | undefined;
    return (sent, context) => {
      if (sent === undefined && giveDefault) return giveDefault(sent, context);
      const value = validate(sent, context);
      if (isFailed(value)) return value;
      if (sent !== undefined) keepMember(name, context);
      else {
        this.defaults.push(name, context.recorder.last);
        giveDefault = validatorIn(modeWith(this.mode, { records: false }));
      }
      return value;
    };
  }

  whole(validate: Validator): Validator {
    return recordingParts(this.mode, validate, (parts, rendering) => this.row(parts, rendering));
  }

  private row(parts: readonly Snapshot[], rendering: Rendering): PlainObject {
    // A spread copy would become such a dictionary at its first new name.
    const row = Object.assign({}, rendering.defaults?.get(this) ?? this.emptyRow(rendering));
    return putParts(row, parts, rendering, this.isWide ? putCompactly : put);
  }

  private emptyRow(rendering: Rendering): PlainObject {
    const row = putParts(Object.assign({}, this.template), this.defaults, rendering);
    if (rendering.as === 'compared') for (const { name } of this.nullIfAbsent) row[name] = null;
    (rendering.defaults ??= new Map()).set(this, row);
    return row;
  }
}

function putCompactly(row: PlainObject, name: string, value: unknown): void {
  if (Object.hasOwn(row, name)) row[name] = value;
  else define(row, name, value);
}

/** A default is written out, unless it is null, undefined or given after a map. */
function isAlwaysWritten(member: Member): boolean {
  const absent = whenAbsent(member);
  return absent === undefined || (absent.firstStep === 0 && (absent.value ?? null) !== null);
}
