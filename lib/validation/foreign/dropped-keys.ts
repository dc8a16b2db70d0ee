import type { Path } from '../../errors/issue.js';
import { plainValue, withoutAnnotations } from '../../parsers/annotated.js';
import { sameData } from '../../seal/members.js';
import { sealedValues } from '../../seal/seal.js';
import { isList, isPlainObject, put } from '../../support/plain.js';
import { FAILED } from '../context.js';
import { bareObject, type Foreign } from './contract.js';

/** Each probe runs the validator twice, so a sender must not choose how many there are. */
const MOST_PROBES = 8;

const POISON = Symbol('poison');

type Key = string | number;

interface GoneKey {
  readonly owner: object;
  readonly key: Key;
  readonly path: Path;
  /** What stands in the owner's place in the output. */
  readonly kept: object;
}

/**
 * Other libraries strip unknown keys and spare items, and succeed. A key that is gone from the
 * output was either stripped or used; running the validator again tells which.
 */
export function droppedKeys(validate: Foreign, annotated: unknown, output: unknown): Path[] {
  if (typeof annotated !== 'object' || findGone(annotated, output, [], []).length === 0) return [];
  const sent = withoutAnnotations(annotated);
  const gone = findGone(sent, output, [], []);
  const read = new Map<object, Set<string>>();
  outputOf(validate, watched(sent, read));
  const wasRead = ({ owner, key }: GoneKey): boolean => read.get(owner)?.has(String(key)) ?? false;
  // An object of which nothing was read was passed on whole, to some other place.
  const wasPassedOver = (one: GoneKey): boolean =>
    read.has(one.owner) ? !wasRead(one) : Object.keys(one.kept).length === 0;
  // One alternative of a union may read a key and refuse it, and the next then strip it.
  const suspects = gone.filter(wasRead);
  const hasNoEffect = (group: readonly GoneKey[]): boolean =>
    [undefined, POISON].every((standIn) =>
      sameData(outputOf(validate, replaced(sent, group, standIn)), output),
    );
  const idle = new Set(groupsOf(suspects).filter(hasNoEffect).flat());
  return gone.filter((one) => wasPassedOver(one) || idle.has(one)).map(({ path }) => path);
}

function findGone(given: unknown, output: unknown, path: Key[], gone: GoneKey[]): GoneKey[] {
  const sent = plainValue(given);
  const alike = (isList(sent) && isList(output)) || (isPlainObject(sent) && isPlainObject(output));
  if (!alike) return gone;
  const kept: object = sealedValues(output) ?? output;
  for (const key of isList(sent) ? sent.keys() : Object.keys(sent)) {
    const item: unknown = Reflect.get(sent, key);
    if (!Object.hasOwn(kept, key)) gone.push({ owner: sent, key, path: [...path, key], kept });
    else if (typeof item === 'object') findGone(item, Reflect.get(kept, key), [...path, key], gone);
  }
  return gone;
}

function outputOf(validate: Foreign, input: unknown): unknown {
  try {
    const result = validate(input);
    return 'value' in result ? result.value : FAILED;
  } catch {
    return FAILED;
  }
}

/** The same key in every row of a list is probed at once. */
function groupsOf(suspects: readonly GoneKey[]): GoneKey[][] {
  const groups = new Map<string, GoneKey[]>();
  for (const suspect of suspects) {
    const place = JSON.stringify(suspect.path.map((key) => (typeof key === 'number' ? 0 : key)));
    const name = groups.has(place) || groups.size < MOST_PROBES ? place : 'the rest';
    if (groups.get(name)?.push(suspect) === undefined) groups.set(name, [suspect]);
  }
  return [...groups.values()];
}

/** A copy for a library, in which `change` has the last word on each container. */
function copied(value: unknown, change: (copy: object, original: object) => object): unknown {
  if (isList(value)) {
    return change(
      value.map((item) => copied(item, change)),
      value,
    );
  }
  if (!isPlainObject(value)) return value;
  const copy = bareObject();
  for (const key of Object.keys(value)) put(copy, key, copied(value[key], change));
  return change(copy, value);
}

function watched(sent: unknown, read: Map<object, Set<string>>): unknown {
  return copied(
    sent,
    (copy, original) =>
      new Proxy(copy, {
        get(target, key): unknown {
          if (typeof key === 'string' && Object.hasOwn(target, key)) {
            read.set(original, (read.get(original) ?? new Set<string>()).add(key));
          }
          return Reflect.get(target, key);
        },
      }),
  );
}

/** With `standIn` under each of the keys, or without them if it is undefined. */
function replaced(sent: unknown, group: readonly GoneKey[], standIn: unknown): unknown {
  const keys = new Map<object, Key[]>();
  for (const { owner, key } of group) {
    if (keys.get(owner)?.push(key) === undefined) keys.set(owner, [key]);
  }
  return copied(sent, (copy, original) => {
    for (const key of keys.get(original) ?? []) {
      if (standIn !== undefined) Reflect.set(copy, key, standIn);
      else if (Array.isArray(copy)) copy.length = Math.min(copy.length, Number(key));
      else Reflect.deleteProperty(copy, key);
    }
    return copy;
  });
}
