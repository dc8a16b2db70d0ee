import type { Description, XmlOptions } from '../../description/description.js';
import { isContainer } from '../../description/kinds.js';
import { fieldsWithin } from '../../description/walk.js';
import { isAboutElement, isRepeated, readersOf, statedFor } from '../../description/xml.js';
import { assertOption, isStringList } from '../../errors/options.js';

/** Throws a SpecError for an `.xml()` that no document could meet. */
export function assertXmlCanMatch(fields: readonly Description[]): void {
  for (const field of fieldsWithin(fields)) {
    const { shape, xml } = field;
    if (shape.kind === 'list') {
      const ofList: XmlOptions | undefined = isRepeated(field) ? xml : { name: shape.element };
      const ofItem = statedFor(shape.item);
      const agree = (['name', 'namespace', 'attribute'] as const).every(
        (key) => (ofList?.[key] ?? ofItem[key]) === (ofItem[key] ?? ofList?.[key]),
      );
      assertOption(agree, '.xml(): a list and its item say different things about one element');
    }
    if (xml === undefined) continue;
    const { name, namespace, attribute } = xml;
    assertOption(
      isStringList([name ?? '', namespace ?? '']) && [undefined, true, false].includes(attribute),
      '.xml(): name and namespace must be text, and attribute true or false',
    );
    if (name !== undefined && isAboutElement(name)) {
      assertOption(
        namespace === undefined && attribute === undefined,
        `.xml(): "${name}" has no namespace, and is neither an attribute nor an element`,
      );
    } else {
      assertOption(
        name === undefined || /^[^\s#:@{}]+$/.test(name),
        '.xml(): name must be a local name such as "title"; give a namespace in place of a prefix',
      );
    }
    assertOption(
      !attribute || !readersOf(field).every(isContainer),
      '.xml(): an attribute holds only text, so it cannot be an object or a wrapper',
    );
  }
}
