import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Decoder } from 'io-ts';
import type { Literal, Source } from '../errors/issue.js';
import type { Messages } from '../errors/problem.js';
import type { SealRules } from '../seal/seal.js';
import type { PlainObject } from '../support/plain.js';
import type { DateFormat } from './formats/calendar.js';
import type { InstantFormat } from './formats/instant.js';
import type { Lines } from './formats/lines.js';
import type { NumberLocale } from './formats/number-locale.js';
import type { StringFormat } from './formats/strings.js';
import type { Zone } from './formats/zone.js';

/** A field as data. The validator, JSON Schema writer and generators all read this. */
export interface Description {
  readonly shape: Shape;
  /** The user's own code, run in order on a value that has the shape. */
  readonly steps: readonly Step[];
  readonly fallback: Fallback | undefined;
  readonly nullable: boolean;
  readonly trim: boolean;
  readonly nullify: boolean;
  readonly coerce: boolean;
  readonly secret: boolean;
  readonly sources: readonly Place[] | undefined;
  readonly text: string | undefined;
  readonly messages: Messages | undefined;
  /** Its name among a document's schemas. */
  readonly name: string | undefined;
}

interface Bounds<Bound = number> {
  readonly min: Bound;
  readonly max: Bound;
}

/** Bounds as plain decimals, such as "-0.5". */
export type ExactBounds = Bounds<string | undefined>;

interface Localized {
  readonly locale: NumberLocale | undefined;
}

/** Every reader switches on `kind` with no default, so a new kind fails to compile in each. */
export type Shape =
  | ({
      readonly kind: 'text';
      readonly pattern: RegExp | undefined;
      /** Undefined where any character is taken. */
      readonly lines: Lines | undefined;
    } & Bounds)
  | ({ readonly kind: 'integer' } & Bounds & Localized)
  | ({ readonly kind: 'number' } & Bounds & Localized)
  | ({ readonly kind: 'bigInteger' } & ExactBounds)
  | ({ readonly kind: 'decimal'; readonly scale: number | undefined } & ExactBounds & Localized)
  | { readonly kind: 'boolean' }
  | { readonly kind: 'checkbox' }
  | { readonly kind: 'oneOf'; readonly options: readonly Literal[] }
  | { readonly kind: 'string'; readonly format: StringFormat; readonly max: number }
  | {
      readonly kind: 'date';
      readonly min: string | undefined;
      readonly max: string | undefined;
      readonly format: DateFormat | undefined;
    }
  | ({
      readonly kind: 'dateTime';
      readonly zone: Zone | undefined;
      readonly format: InstantFormat | undefined;
    } & Bounds<number | 'now'>)
  | {
      readonly kind: 'file';
      readonly maxBytes: number;
      readonly types: readonly string[];
      readonly sniff: boolean;
    }
  | ({
      readonly kind: 'list';
      readonly item: Description;
      readonly separator: string | undefined;
      readonly element: string | undefined;
      readonly unique: boolean;
    } & Bounds)
  | { readonly kind: 'object'; readonly table: Table }
  | ({ readonly kind: 'record'; readonly key: Description; readonly value: Description } & Bounds)
  | {
      readonly kind: 'variant';
      readonly tag: Member;
      readonly branches: ReadonlyMap<string, Description>;
      /** For the tags that have no branch. */
      readonly otherwise: Description | undefined;
    }
  | { readonly kind: 'anyOf'; readonly branches: readonly Description[] }
  | { readonly kind: 'lazy'; readonly resolve: () => Description }
  | { readonly kind: 'embeddedJson'; readonly inner: Description }
  | { readonly kind: 'anyJson' }
  | { readonly kind: 'codec'; readonly codec: Decoder<unknown, unknown> }
  | { readonly kind: 'schema'; readonly schema: StandardSchemaV1 };

export type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

export type Step =
  | {
      readonly kind: 'check';
      readonly run: (value: unknown) => unknown;
      readonly message: string;
      readonly code: string;
    }
  | { readonly kind: 'map'; readonly run: (value: unknown) => unknown }
  | {
      readonly kind: 'lookup';
      readonly run: (value: unknown, services: unknown) => unknown;
      readonly status: number | undefined;
    };

export interface Fallback {
  readonly value: unknown;
  /** A default given after a `map` is already mapped, and joins the steps here. Otherwise 0. */
  readonly firstStep: number;
}

/** Somewhere to look for a top-level field. */
export interface Place {
  readonly source: Exclude<Source, 'arguments'> | 'document';
  /** Undefined for the field's own name. */
  readonly name: string | undefined;
}

export interface Member {
  readonly name: string;
  readonly field: Description;
  readonly required: boolean;
}

export type UnknownKeys = 'reject' | 'ignore';

export interface TableRule {
  readonly fields: readonly string[];
  readonly test: (values: unknown) => unknown;
  readonly message: string;
  readonly code: string;
}

/** The members of a spec or an `object()`. */
export interface Table {
  readonly members: readonly Member[];
  readonly names: readonly string[];
  /** Whether a name may be sent: a member's, or an ignored one. */
  readonly allows: (key: string) => boolean;
  /** Names and patterns that may be sent, and are left out. */
  readonly ignored: readonly (string | RegExp)[];
  readonly unknown: UnknownKeys | undefined;
  readonly rules: readonly TableRule[];
  readonly sealRules: SealRules;
}

export type Values = Readonly<PlainObject>;

/** What a field inherits from those around it. */
export interface Setting {
  readonly unknown: UnknownKeys;
  readonly converts: boolean;
}

export const OUTERMOST: Setting = { unknown: 'reject', converts: false };

export function settingIn(table: Pick<Table, 'unknown'>, outer = OUTERMOST): Setting {
  return { unknown: table.unknown ?? outer.unknown, converts: outer.converts };
}

export function describing(shape: Shape): Description {
  return {
    shape,
    steps: [],
    fallback: undefined,
    nullable: false,
    trim: false,
    nullify: false,
    coerce: false,
    secret: false,
    sources: undefined,
    text: undefined,
    messages: undefined,
    name: undefined,
  };
}

/** An explicit null is taken wherever the member's type includes it. */
export function acceptsNull({ field, required }: Member): boolean {
  if (field.nullable) return true;
  if (required) return false;
  return field.fallback ? field.fallback.value === null : field.shape.kind !== 'checkbox';
}

export function textShape(min = 0): ShapeOf<'text'> {
  return { kind: 'text', min, max: Infinity, pattern: undefined, lines: undefined };
}

export const ANY_KEY = /* @__PURE__ */ describing(textShape());
