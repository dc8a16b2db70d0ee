import { assertOption } from '../../errors/options.js';
import { refusals } from '../../errors/request-faults.js';
import { isFile } from '../../support/kinds.js';
import { parseContentType } from '../content-type.js';
import { inMediaRange } from '../media-range.js';

const texts = new WeakMap<File, () => string>();

export function isJsonType(contentType: string): boolean {
  const { mediaType } = parseContentType(contentType);
  return mediaType === 'application/json' || inMediaRange(mediaType, '*/*+json');
}

/**
 * A browser can label a part as JSON only by sending it as a file, and a File cannot be read
 * synchronously. So whoever has its bytes leaves a way to its text here, for `embeddedJson`.
 */
export function rememberText(file: File, read: () => string): void {
  texts.set(file, read);
}

export function isUnread(file: File): boolean {
  return isJsonType(file.type) && !texts.has(file);
}

export function textOfUpload(value: unknown, mostBytes = Infinity): string | undefined {
  if (!isFile(value) || !isJsonType(value.type)) return undefined;
  if (value.size > mostBytes) throw refusals.limit('bytes', mostBytes);
  const read = texts.get(value);
  assertOption(read !== undefined, 'JSON in a File from memory needs validateAsync()');
  return read();
}
