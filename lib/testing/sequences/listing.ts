import fc from 'fast-check';
import { isPosition } from '../../description/descent.js';
import { printable, shorten } from '../../errors/names.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { bytesOf } from '../encode/files.js';
import { addressOf } from './routes.js';
import { linkAt, type Done, type Failure, type Link } from './run.js';
import { valueAt, type Path } from './slots.js';
import { snapshotOf } from './snapshot.js';

const LONGEST_REQUEST = 120;
const SHORTEST_REPEAT = 20;

const literal = (text: string): string => printable(JSON.stringify(text));
const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** The calls as lines of a test that has `assert`, `engine`, `user` and `stranger`. */
export function listing({ history, kind }: Failure): string[] {
  const variables = new Set<Done>();
  const variableOf = (done: Done): string => `result${history.indexOf(done) + 1}`;

  /** An id may differ from run to run, so it is taken from the result that gave it. */
  function referenceFor(link: Link | undefined, sent: unknown): string | undefined {
    if (link === undefined) return undefined;
    const { from } = link;
    const source = history.find(({ call }) => call.id === from.call);
    const [part, ...path] = from.path;
    const value = valueAt(source, from.path);
    if (!source?.ok || value !== sent) return undefined;
    if (part === 'sent') return referenceFor(linkAt(source.call, path), sent);
    if (part !== 'body' || valueAt(snapshotOf(source.answer?.trial.result), path) !== value) {
      return undefined;
    }
    variables.add(source);
    return (
      variableOf(source) +
      path
        .map((key) => (isIdentifier(key) ? `.${key}` : `[${isPosition(key) ? key : literal(key)}]`))
        .join('')
    );
  }

  const calls = history.map(({ call, sent }) => {
    const data = sourceOf(sent, [], (path) =>
      referenceFor(linkAt(call, path), valueAt(sent, path)),
    );
    const caller = call.by === 'user' ? '{ user }' : '{ user: stranger }';
    return `engine.run(${literal(call.subject.operation.name)}, ${data}, ${caller})`;
  });
  return history.map((done, index) => {
    const declaration = variables.has(done) ? `const ${variableOf(done)} = ` : '';
    const isOfItem = addressOf(done.call.subject.operation).last !== undefined;
    const mustReject =
      index < history.length - 1
        ? done.answer?.trial.returned === false
        : kind === 'stranger' || (kind === 'deleted' && isOfItem);
    const call = calls[index] ?? '';
    return `${declaration}await ${mustReject ? `assert.rejects(${call})` : call};${commentOn(done)}`;
  });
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
