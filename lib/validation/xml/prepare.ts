import { describing, type Shape } from '../../description/description.js';
import { readersOf } from '../../description/xml.js';
import { plainValue } from '../../parsers/annotated.js';
import { TEXT_KEY } from '../../parsers/tree.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { anyOfValidator } from '../containers/any-of.js';
import type { Build, Prepare, Validator } from '../context.js';
import { modeWith, type Mode } from '../mode.js';
import { cached, fieldValidator, prepare, shapeValidator } from '../prepare.js';
import { contentReader, isSingle } from './content.js';
import { Unreadable } from './issues.js';
import { xmlListValidator } from './lists.js';
import { exposingMixed, refuseMixedWithin } from './mixed-text.js';
import { xmlObjectValidator, xmlRecordValidator, xmlVariantValidator } from './objects.js';
import { xmlSingleValidator } from './single-values.js';

// Only a request's binding imports this folder, so that a bundle of fields alone is without it.

/** As `prepare`, and also for the nodes of an XML document. */
export const prepareWithXml: Prepare = (field, mode) =>
  (mode.dialect === 'markup' ? prepareForNodes : prepare)(field, mode);

const prepareForNodes = /* @__PURE__ */ cached((field, mode) => {
  const validate = fieldValidator(field, mode, prepareWithXml, unlessUnreadable);
  const read = contentReader(field, mode.unknown);
  // Text needs nothing from this folder, and is most of what a document holds.
  const validateText = isSingle(field.shape) ? prepare(field, mode) : validate;
  return (sent, context) =>
    typeof sent === 'string' ? validateText(sent, context) : validate(read(sent), context);
});

function unlessUnreadable(shape: Shape, mode: Mode): Validator {
  const validate = nodeValidator(shape, mode);
  return (sent, context) =>
    sent instanceof Unreadable ? context.fail(sent.detail) : validate(sent, context);
}

function nodeValidator(shape: Shape, mode: Mode): Validator {
  switch (shape.kind) {
    case 'object':
      return xmlObjectValidator(shape, mode, prepareWithXml);
    case 'record':
      return xmlRecordValidator(shape, mode, prepareWithXml);
    case 'variant':
      return xmlVariantValidator(shape, mode, prepareWithXml);
    case 'list':
      return xmlListValidator(shape, mode, prepareWithXml);
    case 'anyOf':
      return xmlAnyOfValidator(shape, mode, prepareWithXml);
    default: {
      const validate = shapeValidator(shape, mode);
      if (isSingle(shape)) return xmlSingleValidator(shape, mode, validate);
      return (sent, context) => refuseMixedWithin(sent, context) ?? validate(sent, context);
    }
  }
}

/** `<link href="…"/>` is not the empty text, if some other alternative reads that attribute. */
const xmlAnyOfValidator: Build<'anyOf'> = (shape, mode, prepareBranch) => {
  const read = contentReader(describing(shape), 'ignore');
  const hasOnlyAttributes = (sent: unknown): boolean => {
    const content = plainValue(read(sent));
    return isPlainObject(content) && !Object.hasOwn(content, TEXT_KEY);
  };
  return exposingMixed(
    anyOfValidator(shape, mode, (branch, inner) => {
      const validate = prepareBranch(branch, inner);
      if (inner.unknown === 'reject' || !readersOf(branch).every(isSingle)) return validate;
      const strictly = prepareBranch(branch, modeWith(inner, { unknown: 'reject' }));
      return (sent, context) =>
        ((isList(sent) ? sent : [sent]).some(hasOnlyAttributes) ? strictly : validate)(
          sent,
          context,
        );
    }),
  );
};
