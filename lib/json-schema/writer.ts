import {
  ANY_KEY,
  OUTERMOST,
  acceptsNull,
  isAlwaysGiven,
  mustBeSent,
  settingIn,
  type Description,
  type Member,
  type ObjectShape,
  type ScalarShape,
  type Setting,
  type Shape,
  type ShapeOf,
} from '../description/description.js';
import { traitsOf } from '../description/kinds.js';
import { isLazy } from '../description/lazy.js';
import { holdsFile, transforms } from '../description/walk.js';
import { isRegExp } from '../support/built-ins.js';
import { put } from '../support/plain.js';
import type { Definitions } from './definitions.js';
import { foreignSchema, hasReferences, rebased } from './foreign.js';
import { asText, defaultOf, exampleOf, ruleSchemas } from './members.js';
import { keywords, portablePattern, scalarSchema, type Schema, type Side } from './scalars.js';

export interface WriterOptions {
  readonly side: Side;
  readonly target: string;
  /** Whether the values are an endpoint's results, which no `.into()` has changed. */
  readonly isResult?: boolean;
}

export interface Position extends Setting {
  /** The defaults inside a secret are secret too. */
  readonly inSecret?: boolean;
  /** In a form or a parameter, which has no null, and has numbers as people type them. */
  readonly isText?: boolean;
  /** In a format that cannot carry them. */
  readonly withoutFiles?: boolean;
}

/** Writes JSON Schema. Where a rule cannot be expressed, the schema takes more than we do. */
export class SchemaWriter {
  constructor(
    protected readonly options: WriterOptions,
    private readonly definitions: Definitions,
  ) {}

  field(field: Description, setting: Position, nullable = field.nullable): Schema {
    const converts = setting.converts || (field.coerce && !setting.isText);
    const input = this.options.side === 'input';
    const unknowable = !input && !this.options.isResult && transforms(field);
    const inSecret = setting.inSecret === true || field.secret;
    const choices = [unknowable ? {} : this.named(field, { ...setting, converts, inSecret })];
    const { structure, isForeign } = traitsOf(field.shape);
    const anyText = converts && (structure !== 'varies' || isForeign);
    if (input && anyText) choices.push({ type: 'string' });
    if (input && field.nullify) choices.push({ const: '' });
    if (nullable && !setting.isText) choices.push({ type: 'null' });

    const [only = {}, other] = choices;
    const schema = other ? { anyOf: choices } : only;
    const defaultValue = input && !inSecret ? defaultOf(field) : undefined;
    const example = unknowable ? undefined : exampleOf(field);
    const shown = setting.isText ? asText(field.shape, example) : example;
    const notes = keywords({
      description: field.text,
      default: setting.isText ? asText(field.shape, defaultValue) : defaultValue,
      examples: shown === undefined ? undefined : [shown],
      deprecated: field.deprecated ? true : undefined,
      writeOnly: input && field.secret ? true : undefined,
    });
    // Draft 07 ignores whatever stands beside a $ref.
    const wrap = '$ref' in schema && Object.keys(notes).length > 0;
    return { ...(wrap ? { allOf: [schema] } : schema), ...notes };
  }

  private named(field: Description, setting: Position): Schema {
    const { shape } = field;
    const name = setting.isText ? undefined : field.name;
    const write = (): Schema => this.shape(shape, setting, name);
    // A reference is what ends a recursion.
    if (name === undefined && !isLazy(field)) return write();
    const variation = this.variation(field, setting);
    return this.definitions.define(shape, variation, write, name, this.options.side);
  }

  /** All that can make two schemas of one field differ. */
  private variation(
    field: Description,
    { unknown, converts, inSecret, isText, withoutFiles }: Position,
  ): string {
    if (this.options.side === 'output') return 'output';
    return [
      unknown,
      converts,
      Boolean(inSecret),
      Boolean(isText),
      Boolean(withoutFiles) && holdsFile(field),
    ].join();
  }

  member(member: Member, setting: Position): Schema {
    return this.field(member.field, setting, acceptsNull(member));
  }

  object(shape: ObjectShape, outer: Position): Schema {
    const setting = { ...outer, ...settingIn(shape, outer) };
    const input = this.options.side === 'input';
    const properties: Schema = {};
    const { members } = shape;
    for (const member of members) put(properties, member.name, this.member(member, setting));
    const ignored = input ? shape.ignored : [];
    for (const name of ignored) {
      if (typeof name === 'string' && !Object.hasOwn(properties, name)) put(properties, name, {});
    }
    const patterns = ignored.filter(isRegExp).map(portablePattern);
    const rest = shape.rest && this.field(shape.rest, setting);
    const isOpen = (input && !rest && setting.unknown === 'ignore') || patterns.includes(undefined);
    const rules = input ? ruleSchemas(shape.rules, members, setting.converts) : [];
    const byPattern = isOpen ? [] : patterns.map((pattern) => [pattern, {}]);
    const required = members.filter(input ? mustBeSent : isAlwaysGiven).map(({ name }) => name);
    return keywords({
      type: 'object',
      properties,
      required: required.length > 0 ? required : undefined,
      patternProperties: byPattern.length > 0 ? Object.fromEntries(byPattern) : undefined,
      additionalProperties: isOpen ? undefined : (rest ?? false),
      allOf: rules.length > 0 ? rules : undefined,
    });
  }

  private shape(shape: Shape, setting: Position, name: string | undefined): Schema {
    const { side, target } = this.options;
    switch (shape.kind) {
      case 'list':
        return this.list(shape, setting);
      case 'object':
        return this.object(shape, setting);
      case 'record':
        return this.record(shape, setting);
      case 'variant':
        return this.discriminated?.(shape, setting, name) ?? this.variant(shape, setting);
      case 'anyOf':
        return { anyOf: shape.branches.map((branch) => this.field(branch, setting)) };
      case 'embeddedJson': {
        const contentSchema = this.field(shape.inner, {
          ...setting,
          converts: false,
          isText: false,
        });
        if (side === 'output') return contentSchema;
        const content = target === 'draft-07' ? {} : { contentSchema };
        return { type: 'string', contentMediaType: 'application/json', ...content };
      }
      case 'codec':
        return { title: shape.codec.name };
      case 'schema': {
        const schema = foreignSchema(shape.schema, side, target) ?? {};
        if (!hasReferences(schema)) return schema;
        return this.definitions.define(shape.schema, side, (base) => rebased(schema, base));
      }
      default:
        return this.scalar?.(shape, setting) ?? scalarSchema(shape, side);
    }
  }

  /** In place of the usual schema of a single value. */
  protected scalar?(shape: ScalarShape, setting: Position): Schema;

  /** In place of the usual schema of a variant, if it gives one. */
  protected discriminated?(
    shape: ShapeOf<'variant'>,
    setting: Position,
    name: string | undefined,
  ): Schema | undefined;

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

  protected list({ item, min, max, unique }: ShapeOf<'list'>, setting: Position): Schema {
    const counted = this.counts(item, setting);
    return keywords({
      type: 'array',
      items: this.field(item, setting),
      minItems: min > 0 ? min : undefined,
      maxItems: counted ? max : undefined,
      uniqueItems: unique && counted && this.options.side === 'input' ? true : undefined,
    });
  }
}
