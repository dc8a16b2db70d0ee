import { isPosition } from '../../description/descent.js';
import type { Router } from '../../engine/setup/router.js';
import { orInputError } from '../../errors/input-error.js';
import { normalizedPath } from '../../http/paths.js';
import { percentDecode } from '../../parsers/percent.js';
import { isList, mapValues, type PlainObject } from '../../support/plain.js';
import type { Trial } from '../send/trial.js';
import { identifies, kindsIn, labelOf } from './labels.js';
import { snapshotOf } from './snapshot.js';
import { isScalar, type Path, type Scalar } from './slots.js';

/** The values in a reply. */
export interface Replied {
  /** Its JSON. For a reply of another type, such as a page, the result that it was made from. */
  readonly body: unknown;
  readonly isJson: boolean;
  /** The endpoint that a GET of its `Location` reaches, and the parameters for that. */
  readonly location: { readonly endpoint: string; readonly parameters: PlainObject } | undefined;
  readonly cookies: PlainObject;
}

export function repliedIn(trial: Trial | undefined, router: Router): Replied {
  const { headers = {}, text = '', requestLine, result } = trial ?? {};
  const json = requestLine === undefined || /json/.test(String(headers['content-type']));
  const parsed = json ? parse(text) : undefined;
  const pairs = [headers['set-cookie'] ?? []].flat().map((line) => /^([^=]+)=([^;]+)/.exec(line));
  return {
    body: parsed ?? snapshotOf(result),
    isJson: parsed !== undefined,
    location: typeof headers.location === 'string' ? locate(headers.location, router) : undefined,
    cookies: Object.fromEntries(
      pairs.flatMap((pair) => (pair ? [[pair[1] ?? '', decoded(pair[2])]] : [])),
    ),
  };
}

/** A stream of JSON may have been read only in part. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const decoded = (text: unknown): unknown => orInputError(() => percentDecode(String(text)));

/** Another host is none of our business, and a relative address is too rare to resolve. */
function locate(address: string, router: Router): Replied['location'] {
  const path = /^\/(?!\/)[^?#]*/.exec(address)?.[0];
  const match = path === undefined ? undefined : router.find('GET', normalizedPath(path));
  return (
    match && {
      endpoint: match.target.name,
      parameters: mapValues({ ...match.parameters }, decoded),
    }
  );
}

/** An object in a reply, with its texts and numbers. */
export interface Thing {
  readonly path: Path;
  readonly kinds: readonly string[];
  readonly members: ReadonlyMap<string, Scalar>;
  /** All its keys, whatever they hold. */
  readonly keys: readonly string[];
  /** Whether it is only a detail of another thing, as a post's author is. */
  readonly isDetail: boolean;
  /** Whether it is in a list. */
  readonly isItem: boolean;
}

const DEEPEST = 5;
const MOST_ITEMS = 20;
const MOST_MEMBERS = 50;

const entriesOf = (value: object): [string, unknown][] =>
  Object.entries(isList(value) ? value.slice(0, MOST_ITEMS) : value).slice(0, MOST_MEMBERS);

export function thingsIn(
  value: unknown,
  kinds: readonly string[],
  path: Path,
  isDetail = false,
): Thing[] {
  if (typeof value !== 'object' || value === null || path.length > DEEPEST) return [];
  const entries = entriesOf(value);
  const members = new Map(entries.filter((entry): entry is [string, Scalar] => isScalar(entry[1])));
  const isIdentified = [...members.keys()].some((key) => identifies(labelOf(key, []).name));
  const inner = entries.flatMap(([key, child]) => {
    // A list, or a wrapper such as `{ items }`, is about what its route is about.
    const own = isList(value) ? kinds : [...kindsIn(key), ...(isIdentified ? [] : kinds)];
    return thingsIn(child, own, [...path, key], isDetail || isIdentified);
  });
  const keys = entries.map(([key]) => key);
  return [{ path, kinds, members, keys, isDetail, isItem: path.some(isPosition) }, ...inner];
}
