import type { Description } from '../../description/description.js';
import { isContainer } from '../../description/kinds.js';
import { fieldsWithin } from '../../description/walk.js';
import { isAboutElement, isRepeated, readersOf, statedFor } from '../../description/xml.js';
import { assertOption, isStringList } from '../../errors/options.js';
import { sameData } from '../../seal/members.js';

/** Throws a SpecError for an `.xml()` that no document could meet. */
export function assertXmlCanMatch(fields: readonly Description[]): void {
  for (const field of fieldsWithin(fields)) {
    const { shape, xml } = field;
    if (shape.kind === 'list') {
      const ofList = isRepeated(field) ? xml : { name: shape.element };
      const ofItem = statedFor(shape.item);
      assertOption(
        sameData({ ...ofList, ...ofItem }, { ...ofItem, ...ofList }),
        '.xml() of a list must agree with that of its item',
      );
    }
    if (xml === undefined) continue;
    const { name = 'any', namespace = '', attribute = false } = xml;
    assertOption(
      isStringList([name, namespace]) &&
        typeof attribute === 'boolean' &&
        (isAboutElement(name) ? Object.keys(xml).length === 1 : /^[^\s#:@{}]+$/.test(name)),
      '.xml() takes a name with no prefix, the URI of a namespace, and attribute as a boolean',
    );
    assertOption(
      !attribute || !readersOf(field).every(isContainer),
      '.xml(): an attribute holds only text',
    );
  }
}
