import { bindingFor } from '../../binding/binding.js';
import { locate } from '../../binding/candidates.js';
import type { Plan } from '../../binding/plan.js';
import type { Submission } from '../../binding/sources.js';
import { fieldFor, fieldUnder, isPosition } from '../../description/descent.js';
import { describing, type Description, type Member } from '../../description/description.js';
import { isForeign } from '../../description/kinds.js';
import { objectShape } from '../../description/object-shape.js';
import { fieldsWithin, holdsSecret, isUnion } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { plainValue } from '../../parsers/annotated.js';
import { keysOfName } from '../../parsers/form/syntax.js';
import type { Limits } from '../../parsers/limits.js';
import { XmlNode } from '../../parsers/xml/node.js';
import type { Submitted } from '../../pipeline/contracts.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { byteLength } from '../../support/runtime.js';
import { isInputKey } from '../../binding/form-inputs.js';

/** What was typed into the declared inputs of a form, less its secrets and files. */
export function submittedValues(plan: Plan, given: Submission): Submitted {
  const { searches, arrange } = bindingFor(plan, given, false);
  const submission = arrange?.(given) ?? given;
  const typed = new TypedValues(plan.limits);
  for (const search of searches) {
    // Reading a malformed cookie throws, and no cookie was typed into the form.
    const place = orInputError(() => locate(search, submission));
    if (place instanceof InputError || !['body', 'query'].includes(place.source)) continue;
    const name = place.key ?? '';
    typed.add(place.get(submission), [search.member.field], { name, bytes: byteLength(name) });
  }
  return Object.fromEntries(typed.lists);
}

/** An input's name, and its size, so that a long name is not measured again for each key under it. */
interface Name {
  readonly name: string;
  readonly bytes: number;
}

/** Keeps what an input could show, and no more than a form could have sent under the limits. */
class TypedValues {
  readonly lists = new Map<string, string[]>();
  private valuesLeft: number;
  private bytesLeft: number;

  constructor({ parameters, bytes }: Limits) {
    this.valuesLeft = parameters;
    this.bytesLeft = bytes;
  }

  /** Inside a union, several fields may read one value. */
  add(sent: unknown, fields: readonly Description[], at: Name): void {
    const value = plainValue(sent);
    const hasRoom = this.valuesLeft > 0 && at.bytes <= this.bytesLeft;
    // The names inside an element need not be the fields', so its secrets cannot be told.
    const isHidden = sent instanceof XmlNode ? holdsSecret : (field: Description) => field.secret;
    if (!hasRoom || fields.some(isHidden)) return;
    if (isList(value)) {
      for (let index = 0; index < value.length && this.valuesLeft > 0; index++) {
        const item = plainValue(value[index]);
        // Single values go by the list's own name, as in a form that repeats it.
        if (typeof item === 'object') this.addUnder(value, String(index), fields, at);
        else this.keep(item, fields, at);
      }
    } else if (isPlainObject(value)) {
      for (const key of Object.keys(value)) this.addUnder(value, key, fields, at);
    } else this.keep(value, fields, at);
  }

  private addUnder(container: object, key: string, outer: readonly Description[], at: Name): void {
    if (this.valuesLeft === 0 || !isInputKey(key)) return;
    const fields = new Set<Description>();
    for (const field of outer) {
      for (const reader of (isPosition(key) ? readersOfPosition : readersOfName)(field)) {
        const inner = fieldAt(reader, container, key);
        if (inner) fields.add(inner);
      }
    }
    if (fields.size === 0) return;
    const sent: unknown = Reflect.get(container, key);
    const step = at.name === '' ? key : `[${key}]`;
    this.add(sent, [...fields], { name: at.name + step, bytes: at.bytes + byteLength(step) });
  }

  private keep(value: unknown, fields: readonly Description[], { name, bytes }: Name): void {
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
      return;
    }
    const text = String(value);
    const size = bytes + byteLength(text);
    // Text in place of an object may be its JSON, secrets and all.
    if (size > this.bytesLeft || fields.some(holdsSecret)) return;
    this.valuesLeft--;
    this.bytesLeft -= size;
    if (this.lists.get(name)?.push(text) === undefined) this.lists.set(name, [text]);
  }
}

function fieldAt(reader: Description, container: object, key: string): Description | undefined {
  // A variant is among the readers only if it holds a secret. Its tag then says where that is.
  const { shape, secret } = fieldFor(reader, container);
  if (secret || reader.secret) return undefined;
  if (shape.kind === 'anyJson' || isForeign(shape)) return reader;
  return isList(container) && shape.kind !== 'list' ? undefined : fieldUnder(shape, key);
}

/** Where it is unclear which part of a value is the secret, no alternative reads it. */
function isEntered(field: Description): boolean {
  return isUnion(field) && !holdsSecret(field);
}

/** The fields that may be given the whole value of a field. */
function readersWithin(field: Description, enters: (field: Description) => boolean): Description[] {
  return fieldsWithin([field], enters).flatMap((reader) =>
    isEntered(reader) ? [] : [reader, ...nestedNamesIn(reader)],
  );
}

const readersOfPosition = cachedFor((field: Description) => readersWithin(field, isEntered));

/** A form may send the only row of a list without its number. */
const readersOfName = cachedFor((field: Description) =>
  readersWithin(
    field,
    (inner) => isEntered(inner) || (inner.shape.kind === 'list' && !inner.secret),
  ),
);

/** A form's parser nests a declared name such as `page[size]`, as if objects had been declared. */
function nestedNamesIn({ shape, secret }: Description): Description[] {
  const nested = ({ name, field }: Member): Description[] => {
    const keys = keysOfName(name, true) ?? [name];
    return keys[0] === name ? [] : [keys.reduceRight(objectWith, field)];
  };
  return shape.kind === 'object' && !secret ? shape.members.flatMap(nested) : [];
}

function objectWith(field: Description, name: string): Description {
  return describing(objectShape([{ name, field, required: false }]));
}
