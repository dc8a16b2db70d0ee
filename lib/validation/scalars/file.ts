import type { ShapeOf } from '../../description/description.js';
import { startsAs } from '../../description/formats/signatures.js';
import { issues } from '../../errors/field-issues.js';
import { parseContentType } from '../../parsers/content-type.js';
import { leadingBytesOf } from '../../parsers/files.js';
import { inMediaRange } from '../../parsers/media-range.js';
import { isFile } from '../../support/built-ins.js';
import type { Mode } from '../mode.js';
import type { Validator } from '../context.js';
import { mismatch } from './mismatch.js';

export function takesType({ types }: ShapeOf<'file'>, contentType: string): boolean {
  const { mediaType } = parseContentType(contentType);
  return types.length === 0 || types.some((range) => inMediaRange(mediaType, range));
}

export function fileValidator(shape: ShapeOf<'file'>, mode: Mode): Validator {
  const { maxBytes, types, sniff } = shape;
  return (value, context) => {
    if (!isFile(value)) {
      return mismatch(value, 'a file, sent as multipart/form-data', mode, context);
    }
    if (value.size > maxBytes) return context.fail(issues.fileTooBig(maxBytes));
    if (!takesType(shape, value.type)) return context.fail(issues.fileType(types));
    const isGenuine =
      !sniff || startsAs(parseContentType(value.type).mediaType, leadingBytesOf(value));
    return isGenuine ? value : context.fail(issues.fileContent());
  };
}
