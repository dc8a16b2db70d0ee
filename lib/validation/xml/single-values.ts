import { describing, type Shape } from '../../description/description.js';
import { plainValue } from '../../parsers/annotated.js';
import { TEXT_KEY } from '../../parsers/tree.js';
import { filterKeys, isList, isPlainObject, own } from '../../support/plain.js';
import { FAILED, type Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { contentReader, hasChildren } from './content.js';
import { matcherOf } from './matcher.js';
import { refuseMixedWithin } from './mixed-text.js';

/** An element that is still more than its text has children, or attributes that nothing expects. */
export function xmlSingleValidator(shape: Shape, mode: Mode, validate: Validator): Validator {
  const matcher = matcherOf(shape);
  const read = contentReader(describing(shape), mode.unknown);
  return (sent, context) => {
    if (typeof sent !== 'object') return validate(sent, context);
    if (refuseMixedWithin(sent, context)) return FAILED;
    if (isList(sent)) return validate(sent.map(read), context);
    const fields = plainValue(sent);
    if (!isPlainObject(fields) || hasChildren(fields)) return validate(fields, context);
    const text = own(fields, TEXT_KEY);
    const attributes = filterKeys(matcher.match(sent)?.others ?? {}, (key) => key !== TEXT_KEY);
    const isExpected = mode.unknown === 'ignore' || Object.keys(attributes).length === 0;
    if (isExpected) return validate(fields, context);
    if (typeof text === 'string' && text.trim() !== '') validate(text, context);
    matcher.report(attributes, context);
    return FAILED;
  };
}
