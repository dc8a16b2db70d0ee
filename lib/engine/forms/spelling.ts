import type { Description, Member } from '../../description/description.js';
import type { Path } from '../../errors/issue.js';
import { inputName, quoted } from '../../errors/names.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { isPlainObject } from '../../support/plain.js';

/** The keys of an input's name, and its text. */
export type Leaf = readonly [Path, string];

/** A stored value as its field would be sent it: as typed data, and as the inputs of a form. */
export interface Spelling {
  readonly data: unknown;
  /** Their paths start at the value. */
  readonly inputs: readonly Leaf[];
}

export interface Spot {
  readonly path: Path;
  /** Inside `embeddedJson`, only the data is sent. */
  readonly inJson: boolean;
}

export class Unspellable extends SpecError {
  readonly #path: Path;

  constructor({ path }: Spot, reason: string) {
    super(`The value that "initial" gives for ${quoted(inputName(path))} ${reason}`);
    this.#path = path;
  }

  /** Whether it is about a member that this data, of a value further out, leaves out. */
  isHiddenBy(data: unknown, { path }: Spot): boolean {
    const key = this.#path[path.length];
    return key !== undefined && isPlainObject(data) && !Object.hasOwn(data, key);
  }
}

export function asEntry(field: Description): Member {
  return { name: '', field, required: true };
}
