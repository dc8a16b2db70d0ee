import { InputError, requestError } from './input-error.js';
import { refusalOf, type InvalidValue } from './invalid-value.js';
import { detailOf, type Params, type Path } from './issue.js';
import { quoted, shorten } from './names.js';

export interface Position {
  readonly line: number;
  readonly column: number;
}

const LIMIT_UNITS = {
  bytes: 'bytes',
  multipartBytes: 'bytes',
  parameters: 'parameters',
  depth: 'levels of nesting',
  files: 'files',
};

/** The ways in which data can be refused before its fields are looked at. */
export const requestErrors = {
  syntax: (format: string, reason: string, position?: Position): InputError => {
    const at = position ? ` at line ${position.line}, column ${position.column}` : '';
    const message = `Malformed ${format}${at}: ${reason}`;
    return requestError('parse', detailOf('syntax', message, { format, reason, ...position }));
  },
  repeatedKey: (path: Path, position: Position): InputError => {
    const at = `line ${position.line}, column ${position.column}`;
    const message = `The key ${quoted(String(path.at(-1)))} is repeated at ${at}`;
    return requestError('parse', detailOf('repeated_key', message, { ...position }), path);
  },
  badBytes: (charset: string, field?: string): InputError => {
    const subject = field === undefined ? 'Some bytes' : `Some bytes of ${quoted(field)}`;
    const message = `${subject} are not valid ${charset}; send UTF-8, or name the right charset`;
    return requestError('parse', detailOf('bad_bytes', message, { charset }));
  },
  protoKey: (): InputError =>
    requestError('format', detailOf('forbidden_key', 'The key "__proto__" is not allowed')),
  limit: (limit: keyof typeof LIMIT_UNITS, value: number): InputError => {
    const message = `The input is past the "${limit}" limit of ${value} ${LIMIT_UNITS[limit]}`;
    return requestError('limit', detailOf('limit', message, { limit, value }));
  },
  charset: (label: string): InputError => {
    const accepted = 'UTF-8, UTF-16 or another charset of the WHATWG Encoding Standard';
    const message = `The charset ${quoted(shorten(label, 32))} is not supported; send ${accepted}`;
    return requestError('unsupported', detailOf('charset', message));
  },
};

/** The same for a body or a form as a whole. They stand apart, so that a bundle of fields alone is without them. */
export const bodyErrors = {
  badName: (name: string, reason: string): InputError =>
    requestError(
      'format',
      detailOf('bad_name', `The name ${quoted(name)} ${reason}`, {}, { name }),
    ),
  badCompression: (encoding: string): InputError =>
    requestError(
      'parse',
      detailOf('bad_compression', `The body is not valid ${encoding}`, { encoding }),
    ),
  cutShort: (): InputError =>
    requestError('parse', detailOf('cut_short', 'The request ended before its body was complete')),
  custom: (error: InvalidValue): InputError => requestError('parse', refusalOf(error)),
  shape: (message: string): InputError => requestError('format', detailOf('shape', message)),
  unverified: (): InputError =>
    requestError('unverified', detailOf('unverified', 'The request could not be verified')),
  mediaType: (given: boolean, accepted: readonly string[]): InputError => {
    const cause = given ? 'The content type is not supported' : 'The body has no content type';
    const remedy = accepted.length > 0 ? `one of ${accepted.join(', ')}` : 'no body';
    return requestError(
      'unsupported',
      detailOf('media_type', `${cause}; send ${remedy}`, { accepted }),
    );
  },
  encoding: (header: string, accepted: readonly string[], more?: Params): InputError => {
    const message = `The ${header} is not supported; send one of ${accepted.join(', ')}`;
    return requestError(
      'unsupported',
      detailOf('encoding', message, { header, accepted: [...accepted], ...more }),
    );
  },
  transferEncoding: (): InputError =>
    bodyErrors.encoding('Transfer-Encoding', ['chunked'], { status: 501 }),
  partialPut: (): InputError =>
    requestError(
      'format',
      detailOf('partial_put', 'A PUT must send the whole content, with no Content-Range'),
    ),
};

/** Runs a decoder, and names the field if it meets bad bytes. */
export function inField<T>(name: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    const issue = error instanceof InputError ? error.issues[0] : undefined;
    throw issue?.code === 'bad_bytes'
      ? requestErrors.badBytes(String(issue.params.charset), name)
      : error;
  }
}
