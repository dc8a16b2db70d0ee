import type { ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import { parseContentType } from '../../parsers/content-type.js';
import { inMediaRange } from '../../parsers/media-range.js';
import { isFile } from '../../support/kinds.js';
import type { Mode } from '../mode.js';
import type { Reader } from '../reading.js';
import { mismatch } from './mismatch.js';

export function fileReader({ maxBytes, types }: ShapeOf<'file'>, mode: Mode): Reader {
  return (value, reading) => {
    if (!isFile(value)) {
      return mismatch(value, 'a file, sent as multipart/form-data', mode, reading);
    }
    if (value.size > maxBytes) return reading.refuse(faults.fileTooBig(maxBytes));
    if (types.length === 0) return value;
    const { mediaType } = parseContentType(value.type);
    const accepted = types.some((range) => inMediaRange(mediaType, range));
    return accepted ? value : reading.refuse(faults.fileType(types));
  };
}
