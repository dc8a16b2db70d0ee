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
  /** The members that every row has, with their defaults. */
  private readonly template: PlainObject;
  /** The defaults that cannot be shared between rows, as parts. */
  private readonly ownDefaults: Snapshot[] = [];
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
        this.keepDefault(name, context.recorder.last);
        giveDefault = validatorIn(modeWith(this.mode, { records: false }));
      }
      return value;
    };
  }

  whole(validate: Validator): Validator {
    return recordingParts(this.mode, validate, (parts, rendering) => this.row(parts, rendering));
  }

  private keepDefault(name: string, snapshot: Snapshot): void {
    if (typeof snapshot === 'function') this.ownDefaults.push(name, snapshot);
    else if (snapshot !== undefined) this.template[name] = snapshot;
  }

  private row(parts: readonly Snapshot[], rendering: Rendering): PlainObject {
    // A spread copy would become such a dictionary at its first new name.
    const row = Object.assign({}, this.template);
    if (rendering === 'compared') for (const { name } of this.nullIfAbsent) row[name] = null;
    putParts(row, this.ownDefaults, rendering);
    return putParts(row, parts, rendering, this.isWide ? putCompactly : put);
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
