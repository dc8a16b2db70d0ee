import {
  ANY_KEY,
  OUTERMOST,
  acceptsNull,
  settingIn,
  type Description,
  type Member,
  type Setting,
  type Shape,
  type ShapeOf,
  type Table,
} from '../description/description.js';
import { holdsSecret, solidShape, transforms } from '../description/walk.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { isRegExp } from '../support/kinds.js';
import { put } from '../support/plain.js';
import { defaultReader } from '../validation/absent.js';
import { TYPED, modeWith } from '../validation/mode.js';
import { prepare } from '../validation/prepare.js';
import { Reading } from '../validation/reading.js';
import { traceOf } from '../validation/recording.js';
import { render } from '../validation/serialized.js';
import { foreignSchema, hasReferences, rebased } from './foreign.js';
import { keywords, portablePattern, scalarSchema, type Schema, type Side } from './scalars.js';

export interface WriterOptions {
  readonly side: Side;
  readonly target: string;
  /** Where `definitions` will stand, such as `#/$defs/`. */
  readonly prefix: string;
}

/** The defaults inside a secret are secret too. */
type Position = Setting & { readonly inSecret?: boolean };

const KINDS_THAT_TAKE_TEXT: readonly Shape['kind'][] = ['anyJson', 'anyOf', 'lazy'];

/** Writes JSON Schema. Where a rule cannot be expressed, the schema takes more than we do. */
export class SchemaWriter {
  readonly definitions: Record<string, Schema> = {};
  private readonly defined = new Map<object, Map<string, string>>();

  constructor(private readonly options: WriterOptions) {}

  field(field: Description, setting: Position, nullable = field.nullable): Schema {
    const converts = setting.converts || field.coerce;
    const input = this.options.side === 'input';
    const unknowable = !input && transforms(field);
    const inSecret = setting.inSecret === true || field.secret;
    const choices = [unknowable ? {} : this.shape(field.shape, { ...setting, converts, inSecret })];
    const anyText = converts && !KINDS_THAT_TAKE_TEXT.includes(field.shape.kind);
    if (input && anyText) choices.push({ type: 'string' });
    if (input && field.nullify) choices.push({ const: '' });
    if (nullable) choices.push({ type: 'null' });
    const [only = {}, other] = choices;
    const schema = other ? { anyOf: choices } : only;
    const notes = keywords({
      description: field.text,
      default: input && !inSecret ? defaultOf(field) : undefined,
      writeOnly: input && field.secret ? true : undefined,
    });
    // Draft 07 ignores whatever stands beside a $ref.
    const wrap = '$ref' in schema && Object.keys(notes).length > 0;
    return { ...(wrap ? { allOf: [schema] } : schema), ...notes };
  }

  member(member: Member, setting: Position): Schema {
    return this.field(member.field, setting, acceptsNull(member));
  }

  table(table: Pick<Table, 'members' | 'ignored' | 'unknown'>, outer: Position): Schema {
    const setting = { ...outer, ...settingIn(table, outer) };
    const input = this.options.side === 'input';
    const properties: Schema = {};
    for (const member of table.members) put(properties, member.name, this.member(member, setting));
    const ignored = input ? table.ignored : [];
    for (const name of ignored) {
      if (typeof name === 'string' && !Object.hasOwn(properties, name)) put(properties, name, {});
    }
    const patterns = ignored.filter(isRegExp).map(portablePattern);
    const isOpen = (input && setting.unknown === 'ignore') || patterns.includes(undefined);
    const byPattern = isOpen ? [] : patterns.map((pattern) => [pattern, {}]);
    const required = table.members
      .filter(input ? mustBeSent : isAlwaysGiven)
      .map(({ name }) => name);
    return keywords({
      type: 'object',
      properties,
      required: required.length > 0 ? required : undefined,
      patternProperties: byPattern.length > 0 ? Object.fromEntries(byPattern) : undefined,
      additionalProperties: isOpen ? undefined : false,
    });
  }

  private shape(shape: Shape, setting: Position): Schema {
    const { side } = this.options;
    // OpenAPI 3.1 is draft 2020-12 with annotations, and few libraries know it by name.
    const target = this.options.target === 'openapi-3.1' ? 'draft-2020-12' : this.options.target;
    switch (shape.kind) {
      case 'list':
        return this.list(shape, setting);
      case 'object':
        return this.table(shape.table, setting);
      case 'record':
        return this.record(shape, setting);
      case 'variant':
        return this.variant(shape, setting);
      case 'anyOf':
        return { anyOf: shape.branches.map((branch) => this.field(branch, setting)) };
      case 'lazy': {
        const inner = shape.resolve();
        const variation = [setting.unknown, setting.converts, setting.inSecret].join();
        return this.define(inner, variation, () => this.field(inner, setting));
      }
      case 'embeddedJson': {
        const contentSchema = this.field(shape.inner, { ...setting, converts: false });
        if (side === 'output') return contentSchema;
        const content = target === 'draft-07' ? {} : { contentSchema };
        return { type: 'string', contentMediaType: 'application/json', ...content };
      }
      case 'codec':
        return { title: shape.codec.name };
      case 'schema': {
        const schema = foreignSchema(shape.schema, side, target) ?? {};
        if (!hasReferences(schema)) return schema;
        return this.define(shape.schema, '', (base) => rebased(schema, base));
      }
      default:
        return scalarSchema(shape, side);
    }
  }

  private record({ key, value, min, max }: ShapeOf<'record'>, setting: Position): Schema {
    const names = key === ANY_KEY ? {} : this.field(key, OUTERMOST);
    return keywords({
      type: 'object',
      propertyNames: names.type === 'string' ? names : undefined,
      additionalProperties: this.field(value, setting),
      minProperties: min > 0 ? min : undefined,
      maxProperties: this.counts(value, setting) ? max : undefined,
    });
  }

  private variant({ tag, branches, otherwise }: ShapeOf<'variant'>, setting: Position): Schema {
    const known = [...branches.values()].map((branch) => this.field(branch, setting));
    if (otherwise === undefined) return { anyOf: known };
    const isUnknown = {
      type: 'object',
      properties: { [tag.name]: { not: { enum: [...branches.keys()] } } },
    };
    const other = this.field(otherwise, setting);
    return {
      anyOf: [...known, this.options.side === 'input' ? { allOf: [other, isUnknown] } : other],
    };
  }

  /** Blank entries are passed over where strings are converted, so they cannot be counted. */
  private counts(entry: Description, { converts }: Position): boolean {
    return this.options.side === 'output' || !(converts || entry.coerce);
  }

  private list(
    { item, min, max, element, unique }: Extract<Shape, { kind: 'list' }>,
    setting: Position,
  ): Schema {
    const items = this.field(item, setting);
    const wrapped = element !== undefined && this.options.target === 'openapi-3.1';
    const counted = this.counts(item, setting);
    return keywords({
      type: 'array',
      items: wrapped ? { ...items, xml: { name: element } } : items,
      minItems: min > 0 ? min : undefined,
      maxItems: counted ? max : undefined,
      uniqueItems: unique && counted && this.options.side === 'input' ? true : undefined,
      xml: wrapped ? { wrapped } : undefined,
    });
  }

  /** Writes a schema once, under a name that it can itself refer to. */
  private define(owner: object, variation: string, write: (reference: string) => Schema): Schema {
    const references = this.defined.get(owner) ?? new Map<string, string>();
    this.defined.set(owner, references);
    let $ref = references.get(variation);
    if ($ref === undefined) {
      const name = `Schema${Object.keys(this.definitions).length + 1}`;
      $ref = this.options.prefix + name;
      references.set(variation, $ref);
      this.definitions[name] = {};
      this.definitions[name] = write($ref);
    }
    return { $ref };
  }
}

export function mustBeSent({ field, required }: Member): boolean {
  return required && solidShape(field).kind !== 'checkbox';
}

function isAlwaysGiven({ field }: Member): boolean {
  return field.fallback === undefined || field.fallback.value !== undefined;
}

/** The default as a sender would spell it, if it has such a spelling and is no secret. */
export function defaultOf(field: Description): unknown {
  if (field.fallback === undefined || holdsSecret(field)) return undefined;
  const reading = new Reading(DEFAULT_LIMITS);
  defaultReader(
    field,
    field.fallback,
    modeWith(TYPED, { records: true }),
    prepare,
  )(undefined, reading);
  return render(traceOf(reading).pop(), 'plain');
}
