import type {
  Description,
  ObjectShape,
  ScalarShape,
  ShapeOf,
  XmlOptions,
} from '../description/description.js';
import { resolveLazy } from '../description/lazy.js';
import { isAboutElement, isRepeated } from '../description/xml.js';
import { isUpload } from '../json-schema/members.js';
import {
  UNBOUNDED,
  keywords,
  scalarSchema,
  textSchema,
  type Schema,
} from '../json-schema/scalars.js';
import { SchemaWriter, type Position } from '../json-schema/writer.js';
import { membersOf } from '../seal/members.js';
import { isList, put } from '../support/plain.js';

/** Adds what only OpenAPI has: formats with no files or only text, discriminators, and the XML Object. */
export class OpenApiSchemaWriter extends SchemaWriter {
  override field(field: Description, setting: Position, nullable?: boolean): Schema {
    const schema = super.field(field, setting, nullable);
    const xml = field.xml && published(field.xml);
    if (xml === undefined) return schema;
    if (field.shape.kind !== 'list') return withXml(schema, xml);
    if (!isRepeated(field)) return withXml(schema, { ...xml, wrapped: true });
    // Without a wrapper, OpenAPI looks at the items. Tools look at a list that is a reference.
    return withXml(withXmlOnItems(schema, xml), xml);
  }

  override object(shape: ObjectShape, setting: Position): Schema {
    const members = shape.members.filter(({ field }) => !(setting.withoutFiles && isUpload(field)));
    return super.object({ ...shape, members }, setting);
  }

  protected override scalar(shape: ScalarShape, { isText }: Position): Schema {
    return (
      (isText ? textSchema(shape) : undefined) ?? scalarSchema(shape, this.options.side, UNBOUNDED)
    );
  }

  protected override list(shape: ShapeOf<'list'>, setting: Position): Schema {
    const schema = super.list(shape, setting);
    if (shape.element === undefined) return schema;
    return withXml(withXmlOnItems(schema, { name: shape.element }), { wrapped: true });
  }

  /** A discriminator leads each tag, as text, to a named schema. It has no case for other tags. */
  protected override discriminated(
    { tag, branches, otherwise }: ShapeOf<'variant'>,
    setting: Position,
    name: string | undefined,
  ): Schema | undefined {
    const isText = [...branches.keys()].every((value) => typeof value === 'string');
    const isNamed = name !== undefined || [...branches.values()].every((branch) => branch.name);
    const converts = setting.converts || [...branches.values()].some(({ coerce }) => coerce);
    if (!isText || !isNamed || otherwise || converts || setting.isText) return undefined;
    const mapping: Schema = {};
    const anyOf = Array.from(branches, ([value, branch]) => {
      const own = branch.name ?? `${name ?? ''}_${String(value).replace(/[^\w.-]/g, '_')}`;
      // Tools pass over a reference that is inside `allOf`.
      const { allOf, ...notes } = this.field({ ...resolveLazy(branch), name: own }, setting);
      const reference = { ...(isList(allOf) && membersOf(allOf[0])), ...notes };
      put(mapping, String(value), reference.$ref);
      return reference;
    });
    // Without the mapping, tools take the names of the schemas for the tags.
    return { anyOf, discriminator: { propertyName: tag.name, mapping } };
  }
}

export function binarySchema(): Schema {
  return { type: 'string', format: 'binary' };
}

/** The XML Object cannot say "no namespace", or name an element's text. */
function published({ name, namespace, attribute }: XmlOptions): Schema | undefined {
  if (name !== undefined && isAboutElement(name)) return undefined;
  return keywords({ name, namespace: namespace || undefined, attribute });
}

export function withXml(schema: Schema, xml: Schema): Schema {
  return { ...schema, xml: { ...membersOf(schema.xml), ...xml } };
}

/** A list that may be null is the first of two choices. */
function withXmlOnItems(schema: Schema, xml: Schema): Schema {
  const { items, anyOf } = schema;
  if (items !== undefined) return { ...schema, items: withXml({ ...membersOf(items) }, xml) };
  if (!isList(anyOf)) return schema;
  return { ...schema, anyOf: anyOf.with(0, withXmlOnItems({ ...membersOf(anyOf[0]) }, xml)) };
}
