import type { ShapeOf } from '../../description/description.js';
import { issues } from '../../errors/field-issues.js';
import type { ShapeFacts } from '../../errors/issue.js';
import type { Mode } from '../mode.js';
import type { Validator } from '../context.js';

/** Gives `read` the plain spelling of a number that a person has typed. */
export function localized(
  { kind, locale, scale }: ShapeOf<'integer' | 'number' | 'decimal'> & Pick<ShapeFacts, 'scale'>,
  mode: Mode,
  validate: Validator,
): Validator {
  if (locale === undefined || !mode.converts) return validate;
  const [whole = ''] = locale.example.split(locale.point);
  const example = kind === 'integer' ? whole : locale.example;
  const expected = `a ${kind === 'integer' ? 'whole ' : ''}number, such as ${example}`;
  const unfit = { integer: /[.e]/i, decimal: /e/i, number: undefined }[kind];
  return (value, context) => {
    if (typeof value !== 'string') return validate(value, context);
    const plain = locale.plain(value.trim());
    if (plain === undefined || unfit?.test(plain)) {
      return context.fail(issues.format({ name: kind, expected, example, isWhole: scale === 0 }));
    }
    return validate(plain, context);
  };
}
