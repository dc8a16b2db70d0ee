import fc from 'fast-check';
import { isPosition } from '../../description/descent.js';
import { printable, shorten } from '../../errors/names.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { bytesOf } from '../encode/files.js';
import { thingsIn } from './replies.js';
import { linkAt, sentAt, type Done, type Failure, type Source } from './run.js';
import { inTypeOf, isScalar, valueAt, type Path } from './slots.js';
import { snapshotOf } from './snapshot.js';

const LONGEST_REQUEST = 120;
const SHORTEST_REPEAT = 20;

const literal = (text: string): string => printable(JSON.stringify(text));
const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** An id may be a number in one place, and text in another. */
const sameId = (one: unknown, other: unknown): boolean =>
  isScalar(one) && isScalar(other) && inTypeOf(one, other) === one;

/** The calls as lines of a test that has `assert`, `engine`, `user` and `stranger`. */
export function listing({ history, kind, claim }: Failure): string[] {
  const variables = new Set<Done>();
  const variableOf = (done: Done): string => `result${history.indexOf(done) + 1}`;
  const doneAt = (source: Source): Done | undefined =>
    history.find(({ call }) => call.id === source.call);

  /** An id may differ from run to run, so it is taken from the result that gave it. */
  function referenceFor(from: Source | undefined, sent: unknown): string | undefined {
    const source = from && doneAt(from);
    if (from === undefined || !source?.ok) return undefined;
    const [part, ...path] = from.path;
    const value = valueAt(source, from.path);
    if (!sameId(value, sent)) return undefined;
    if (part === 'sent') return referenceFor(linkAt(source.call, path)?.from, sent);
    if (part === 'location') return referenceFor(originOf(source, path.slice(1), sent), sent);
    if (part !== 'body' || valueAt(snapshotOf(source.answer?.trial.result), path) !== value) {
      return undefined;
    }
    variables.add(source);
    const reference = variableOf(source) + accessorFor(path);
    if (value === sent) return reference;
    return `${typeof sent === 'string' ? 'String' : 'Number'}(${reference})`;
  }

  function callFor({ call, sent }: Done): string {
    const data = sourceOf(sent, [], (path) =>
      referenceFor(linkAt(call, path)?.from, valueAt(sent, path)),
    );
    const caller = call.by === 'user' ? '{ user }' : '{ user: stranger }';
    return `engine.run(${literal(call.subject.operation.name)}, ${data}, ${caller})`;
  }

  function statementFor(done: Done): string {
    const call = callFor(done);
    if (done !== history.at(-1)) {
      return `await ${done.answer?.trial.returned === false ? `assert.rejects(${call})` : call}`;
    }
    if (claim === undefined) return failingStatement(call, done, kind);
    const value = valueAt(doneAt(claim.earlier), claim.earlier.path);
    const expected = referenceFor(claim.earlier, value) ?? singleSource(value);
    // Once the app is fixed, a list may no longer have that item.
    const accessor = accessorFor(claim.path.slice(1), claim.path.some(isPosition));
    return `assert.${claim.must}((await ${call})${accessor}, ${expected})`;
  }

  // All of them first, since a later one decides whether a result needs a variable.
  const statements = history.map(statementFor);
  return history.map((done, index) => {
    const declaration = variables.has(done) ? `const ${variableOf(done)} = ` : '';
    return `${declaration}${statements[index] ?? ''};${commentOn(done)}`;
  });
}

/** The failing call, with the outcome that it should have had. */
function failingStatement(call: string, last: Done, kind: Failure['kind']): string {
  const { returned, succeeded } = last.answer?.trial ?? {};
  const mustReject =
    kind === 'deleted' ||
    (kind === 'stranger' && last.call.by === 'stranger') ||
    (kind === 'secret' && !returned);
  if (mustReject) return `await assert.rejects(${call})`;
  return kind !== 'crash' && succeeded && !last.ok ? `assert.ok(await ${call})` : `await ${call}`;
}

/** A call by name has no `Location`, but has mostly been sent its parameters, or given them. */
function originOf(done: Done, parameter: Path, value: unknown): Source | undefined {
  const given = thingsIn(done.body, [], ['body']).flatMap(({ path, members }) =>
    [...members.keys()].map((key) => ({ call: done.call.id, path: [...path, key] })),
  );
  return [sentAt(done, parameter), ...given].find(({ path }) => sameId(valueAt(done, path), value));
}

function accessorFor(path: Path, isOptional = false): string {
  const [dot, bracket] = isOptional ? ['?.', '?.['] : ['.', '['];
  return path
    .map((key) =>
      isIdentifier(key) ? dot + key : `${bracket}${isPosition(key) ? key : literal(key)}]`,
    )
    .join('');
}

function commentOn({ answer }: Done): string {
  const { requestLine, status } = answer?.trial ?? {};
  if (requestLine === undefined) return '';
  return ` // ${printable(shorten(requestLine, LONGEST_REQUEST))}: ${status ?? 'no route'}`;
}

function sourceOf(
  value: unknown,
  path: Path,
  reference: (path: Path) => string | undefined,
): string {
  const inner = (child: unknown, key: string | number): string =>
    sourceOf(child, [...path, String(key)], reference);
  if (isList(value)) return `[${value.map(inner).join(', ')}]`;
  if (isPlainObject(value)) {
    const members = Object.entries(value).map(
      ([key, child]) => `${isIdentifier(key) ? key : literal(key)}: ${inner(child, key)}`,
    );
    return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
  }
  return reference(path) ?? singleSource(value);
}

function singleSource(value: unknown): string {
  if (isFile(value)) {
    const bytes = `new Uint8Array([${bytesOf(value).join(', ')}])`;
    return `new File([${bytes}], ${literal(value.name)}, { type: ${literal(value.type)} })`;
  }
  if (typeof value !== 'string') return printable(fc.stringify(value));
  const [first = '', ...rest] = value;
  const isRepeat = rest.length >= SHORTEST_REPEAT && rest.every((one) => one === first);
  return isRepeat ? `${literal(first)}.repeat(${rest.length + 1})` : literal(value);
}
