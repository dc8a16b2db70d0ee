import type { ShapeOf } from '../../description/description.js';
import { issues } from '../../errors/field-issues.js';
import { parseContentType } from '../../parsers/content-type.js';
import { withFileType } from '../../parsers/files.js';
import { isFile } from '../../support/built-ins.js';
import type { Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { mismatch } from './mismatch.js';

export function fileValidator({ maxBytes, matcher }: ShapeOf<'file'>, mode: Mode): Validator {
  return (value, context) => {
    if (!isFile(value)) {
      return mismatch(
        value,
        { name: 'file', expected: 'a file, sent as multipart/form-data' },
        mode,
        context,
      );
    }
    if (value.size > maxBytes) return context.fail(issues.fileTooBig(maxBytes));
    const type = matcher.typeOf(value);
    if (typeof type !== 'string') return context.fail(type);
    return type === parseContentType(value.type).mediaType ? value : withFileType(value, type);
  };
}
