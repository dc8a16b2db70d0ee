import loadQs from '../../parsers/packages/qs-writer.js';
import type { Path } from '../../errors/issue.js';
import { concatenated } from '../../support/bytes.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject, mapValues } from '../../support/plain.js';
import { bytesOf } from './files.js';
import { Unspellable, spellsName, textOf } from './spelling.js';

type Pair = readonly [name: string, value: string | File];

const isContainer = (value: unknown): boolean => isList(value) || isPlainObject(value);

/** qs spells the names. It is given numbered stand-ins, so that it need not know of files. */
function pairsOf(data: unknown, format: 'form' | 'multipart'): Pair[] {
  if (!isContainer(data)) throw new Unspellable(format, [], 'a value without a name');
  const leaves: Pair[1][] = [];
  const numbered = (value: unknown, path: Path): unknown => {
    if (isList(value)) {
      const items = value.map((item, index) => numbered(item, [...path, index]));
      // Plain values repeat their name, as a multi-select does. Rows need numbers.
      return path.length > 0 && !value.some(isContainer)
        ? items
        : Object.fromEntries(items.entries());
    }
    if (isPlainObject(value)) {
      return mapValues(value, (item, key) => {
        if (!spellsName(format, key, path.length === 0)) {
          throw new Unspellable(format, [...path, key], 'this name');
        }
        return numbered(item, [...path, key]);
      });
    }
    const isUpload = format === 'multipart' && isFile(value);
    return leaves.push(isUpload ? value : textOf(value, format, path)) - 1;
  };
  const spelled = loadQs().stringify(numbered(data, []), { arrayFormat: 'repeat' });
  return Array.from(new URLSearchParams(spelled), ([name, index]) => [
    name,
    leaves[Number(index)] ?? '',
  ]);
}

export function writeForm(data: unknown): string {
  const pairs = pairsOf(data, 'form').map(([name, value]): [string, string] => [
    name,
    textOf(value, 'form', [name]),
  ]);
  return new URLSearchParams(pairs).toString();
}

export function writeMultipart(data: unknown): { body: Uint8Array; boundary: string } {
  const encoder = new TextEncoder();
  const parts = pairsOf(data, 'multipart').map(([name, value]) =>
    typeof value === 'string'
      ? { headers: disposition(name), content: encoder.encode(value) }
      : { headers: fileHeaders(name, value), content: bytesOf(value) },
  );
  const texts = parts.map(({ content }) => new TextDecoder().decode(content));
  let boundary = 'safe-input-boundary';
  while (texts.some((text) => text.includes(boundary))) boundary += '-';
  const chunks = parts.flatMap(({ headers, content }) => [
    encoder.encode(`--${boundary}\r\n${headers}\r\n\r\n`),
    content,
    encoder.encode('\r\n'),
  ]);
  return { body: concatenated([...chunks, encoder.encode(`--${boundary}--\r\n`)]), boundary };
}

function disposition(name: string): string {
  return `Content-Disposition: form-data; name="${escaped(name)}"`;
}

function fileHeaders(name: string, file: File): string {
  const type = file.type || 'application/octet-stream';
  return `${disposition(name)}; filename="${escaped(file.name)}"\r\nContent-Type: ${type}`;
}

function escaped(name: string): string {
  return name.replace(/["\r\n]/g, encodeURIComponent);
}
