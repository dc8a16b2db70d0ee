import { requestErrors } from '../errors/request-errors.js';
import { bytesOfByteString } from '../support/bytes.js';
import { UTF_8, decode } from './charset.js';

const STRAY_PERCENT = /%(?![\da-f]{2})/i;
const STRAYS = new RegExp(STRAY_PERCENT, 'gi');
const ESCAPE = /%([\da-f]{2})/gi;

/** Decodes UTF-8 escapes. As in the URL standard, a `%` that starts no escape is itself. */
export function percentDecode(text: string, field?: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(STRAY_PERCENT.test(text) ? text.replace(STRAYS, '%25') : text);
  } catch {
    throw requestErrors.badBytes(UTF_8, field);
  }
}

/** Decodes text in which each character or escape stands for one byte. */
export function percentDecodeBytes(text: string, charset: string): string {
  const bytes = text.replace(ESCAPE, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decode(bytesOfByteString(bytes), charset);
}
