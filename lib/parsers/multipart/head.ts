import { bodyErrors } from '../../errors/request-errors.js';
import { byteString, bytesOfByteString, concatenated } from '../../support/bytes.js';
import { charsetNamed, decode } from '../charset.js';
import { percentDecodeBytes } from '../percent.js';
import { finder } from './search.js';
import { malformed } from './split.js';

export interface Head {
  /** One character for each byte, since a later part may name the charset. */
  readonly name: string;
  /** Absent for text. */
  readonly filename: ((charset: string) => string) | undefined;
  /** Whether it is a file input that was left untouched, unless content follows. */
  readonly mayBeUntouched: boolean;
  readonly contentType: string | undefined;
}

const LONGEST_HEADERS = 16 * 1024;
const HEADER = /^([\w!#$%&'*+.^`|~-]+):([^\r\n]*)$/;
const IDENTITY_ENCODINGS = ['7bit', '8bit', 'binary'];
const EXTENDED_VALUE = /^([\w-]+)'[\w-]*'(.*)$/;

// Browsers send a backslash as it is and a quote as %22; Go and Java put a backslash before each.
const BROWSER_PARAMETER = /^;\s*([\w*-]+)\s*=\s*(?:"([^"]*)"|([^\s;"]+))\s*/;
const MIME_PARAMETER = /^;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;"]+))\s*/;

const findBlankLine = finder('\r\n\r\n');

const NO_BLANK_LINE = 'has no blank line after its headers, within 16 KiB';

/** Gathers the headers of each part in turn. */
export class HeadReader {
  private gathered: Uint8Array | undefined;
  private position = 1;

  /** Gives the head and the content after it, once the blank line has come. */
  write(chunk: Uint8Array): [Head, Uint8Array] | undefined {
    const before = this.gathered?.length ?? 0;
    const fitting = chunk.subarray(0, LONGEST_HEADERS - before);
    const bytes = this.gathered ? concatenated([this.gathered, fitting]) : fitting;
    const end = findBlankLine(bytes, Math.max(before - 3, 0));
    if (end !== -1) return [this.finish(bytes.subarray(0, end)), chunk.subarray(end + 4 - before)];
    if (fitting.length < chunk.length) throw malformed(`part ${this.position} ${NO_BLANK_LINE}`);
    this.gathered = bytes;
    return undefined;
  }

  /** RFC 2046 lets an empty part leave its blank line out, and Werkzeug does. */
  end(): Head {
    const bytes = this.gathered ?? new Uint8Array();
    if (byteString(bytes.subarray(-2)) !== '\r\n') {
      throw malformed(`part ${this.position} ${NO_BLANK_LINE}`);
    }
    return this.finish(bytes.subarray(0, -2));
  }

  private finish(block: Uint8Array): Head {
    this.gathered = undefined;
    return readHead(byteString(block), this.position++);
  }
}

function readHead(block: string, position: number): Head {
  const refuse = (reason: string): Error => malformed(`part ${position} ${reason}`);
  const headers = readHeaders(block);
  if (headers === undefined) throw refuse('has a malformed or repeated header');
  const transfer = headers.get('content-transfer-encoding')?.toLowerCase() ?? 'binary';
  if (!IDENTITY_ENCODINGS.includes(transfer)) {
    throw bodyErrors.encoding('Content-Transfer-Encoding', IDENTITY_ENCODINGS);
  }
  const parameters = readDisposition(headers.get('content-disposition') ?? '');
  const name = parameters?.get('name');
  if (parameters === undefined || name === undefined) {
    throw refuse('needs a header such as Content-Disposition: form-data; name="a"');
  }
  const mayBeUntouched = parameters.get('filename') === '' && !parameters.has('filename*');
  return {
    name,
    filename: filenameOf(parameters),
    mayBeUntouched,
    contentType: headers.get('content-type'),
  };
}

/** Undoes the three escapes that browsers and curl apply to names. */
export function decodeHeaderText(bytes: string, charset: string): string {
  return decode(bytesOfByteString(bytes), charset).replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

function filenameOf(parameters: Map<string, string>): Head['filename'] {
  const extended = parameters.get('filename*');
  if (extended !== undefined) {
    const [, label, escaped = ''] = EXTENDED_VALUE.exec(extended) ?? [];
    if (label === undefined) throw malformed("filename* must look like UTF-8''name");
    return () => percentDecodeBytes(escaped, charsetNamed(label));
  }
  const filename = parameters.get('filename');
  if (filename === undefined) return undefined;
  return (charset) => decodeHeaderText(filename, charset);
}

function readHeaders(block: string): Map<string, string> | undefined {
  const headers = new Map<string, string>();
  for (const line of block.replace(/\r\n[ \t]/g, ' ').split('\r\n')) {
    const [, name, value = ''] = HEADER.exec(line) ?? [];
    if (name === undefined || headers.has(name.toLowerCase())) return undefined;
    headers.set(name.toLowerCase(), value.trim());
  }
  return headers;
}

function readDisposition(header: string): Map<string, string> | undefined {
  const [type] = /^form-data\s*/i.exec(header) ?? [];
  if (type === undefined) return undefined;
  const text = header.slice(type.length);
  return (
    readParameters(text, BROWSER_PARAMETER, (value) => value) ??
    readParameters(text, MIME_PARAMETER, (value) => value.replace(/\\(.)/g, '$1'))
  );
}

function readParameters(
  text: string,
  parameter: RegExp,
  unquote: (value: string) => string,
): Map<string, string> | undefined {
  const parameters = new Map<string, string>();
  let rest = text;
  while (rest !== '' && rest !== ';') {
    const [whole, name = '', inQuotes, bare = ''] = parameter.exec(rest) ?? [];
    if (whole === undefined || parameters.has(name.toLowerCase())) return undefined;
    parameters.set(name.toLowerCase(), inQuotes === undefined ? bare : unquote(inQuotes));
    rest = rest.slice(whole.length);
  }
  return parameters;
}
