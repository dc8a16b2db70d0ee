import type { ShapeOf } from '../../description/description.js';
import { startsAs } from '../../description/formats/signatures.js';
import { faults } from '../../errors/field-faults.js';
import { parseContentType } from '../../parsers/content-type.js';
import { leadingBytesOf } from '../../parsers/files.js';
import { inMediaRange } from '../../parsers/media-range.js';
import { isFile } from '../../support/kinds.js';
import type { Mode } from '../mode.js';
import type { Reader } from '../reading.js';
import { mismatch } from './mismatch.js';

export function takesType({ types }: ShapeOf<'file'>, contentType: string): boolean {
  const { mediaType } = parseContentType(contentType);
  return types.length === 0 || types.some((range) => inMediaRange(mediaType, range));
}

export function fileReader(shape: ShapeOf<'file'>, mode: Mode): Reader {
  const { maxBytes, types, sniff } = shape;
  return (value, reading) => {
    if (!isFile(value)) {
      return mismatch(value, 'a file, sent as multipart/form-data', mode, reading);
    }
    if (value.size > maxBytes) return reading.refuse(faults.fileTooBig(maxBytes));
    if (!takesType(shape, value.type)) return reading.refuse(faults.fileType(types));
    const isGenuine =
      !sniff || startsAs(parseContentType(value.type).mediaType, leadingBytesOf(value));
    return isGenuine ? value : reading.refuse(faults.fileContent());
  };
}
