import { ANY_KEY } from '../../description/description.js';
import { traitsOf } from '../../description/kinds.js';
import { readersOf } from '../../description/xml.js';
import { isList } from '../../support/plain.js';
import { listValidator } from '../containers/list.js';
import { FAILED, type Build, type Validator } from '../context.js';
import { mismatch } from '../scalars/mismatch.js';
import { contentReader } from './content.js';
import { Unreadable } from './issues.js';
import { matcherOf } from './matcher.js';
import { refuseMixed, refuseMixedWithin } from './mixed-text.js';

export const xmlListValidator: Build<'list'> = (shape, mode, prepare) => {
  const { item, element } = shape;
  const validate = listValidator(shape, mode, prepare);
  const readItem = contentReader(item, mode.unknown);
  // A separator splits text, so an item that could take anything is given only that, if there is any.
  const readText = contentReader(ANY_KEY, mode.unknown);
  const takesText =
    shape.separator !== undefined &&
    readersOf(item).some((one) => traitsOf(one).structure === 'varies');
  const read = (sent: unknown): unknown => readItem((takesText && readText(sent)) || sent);
  const validateItems: Validator = (sent, context) =>
    validate(isList(sent) ? sent.map(read) : read(sent), context);
  if (element === undefined) return validateItems;

  const matcher = matcherOf(shape);
  const expected = { name: 'list', expected: `a list of <${element}> elements` } as const;
  return (sent, context) => {
    const match = matcher.match(sent);
    if (match === undefined) {
      return refuseMixedWithin(sent, context) ?? mismatch(sent, expected, mode, context);
    }
    if (refuseMixed(sent, context)) return FAILED;
    const [items = []] = match.values;
    if (items instanceof Unreadable) return context.fail(items.detail, 'invalid', [element]);
    const mark = context.issues.length;
    const list = validateItems(isList(items) ? items : [items], context);
    if (mode.unknown === 'reject') matcher.report(match.others, context);
    return context.issues.length > mark ? FAILED : list;
  };
};
