import { usualExtension } from '../description/formats/file-types.js';
import type { Kinds } from './sentences.js';

const FORMS = ['application/x-www-form-urlencoded', 'multipart/form-data'];
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument.';

/** Common types that an upload is never recognised as, and whose own names would tell little. */
const OTHER_EXTENSIONS = new Map([
  [`${OPEN_DOCUMENT}text`, 'odt'],
  [`${OPEN_DOCUMENT}spreadsheet`, 'ods'],
  [`${OPEN_DOCUMENT}presentation`, 'odp'],
  ['application/vnd.ms-powerpoint', 'ppt'],
  ['application/x-7z-compressed', '7z'],
]);

/** What people call a media type or a range of them: "PDF", or "image" for `image/*`. */
export function kindOf(range: string, kinds: Kinds | undefined): string {
  const extension = usualExtension(range) ?? OTHER_EXTENSIONS.get(range);
  if (extension !== undefined) return extension.toUpperCase();
  const [group = '', subtype = '*'] = FORMS.includes(range) ? ['form'] : range.split('/');
  if (subtype === '*') return new Map(Object.entries(kinds ?? {})).get(group) ?? group;
  const words = subtype.replace(/^(?:x-|vnd\.|\*\+)/, '').split(/[.+_-]/);
  return words.join(' ').toUpperCase();
}
