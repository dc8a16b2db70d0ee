import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Decoder } from 'io-ts';
import type { ByLanguage } from '../errors/by-language.js';
import type { IssueDetail, Literal, MessagesByLanguage, Source } from '../errors/issue.js';
import type { Tree } from '../parsers/tree.js';
import type { PlainObject } from '../support/plain.js';
import type { DateFormat } from './formats/calendar.js';
import type { FileMatcher } from './formats/file-match.js';
import type { InstantSpelling } from './formats/instant.js';
import type { Lines } from './formats/lines.js';
import type { NumberLocale } from './formats/number-locale.js';
import type { StringFormat } from './formats/strings.js';
import type { Zone } from './formats/zone.js';

/** A field as data. The validator, JSON Schema writer and generators all read this. */
export interface Description {
  readonly shape: Shape;
  /** The user's own code, run in order on a value that has the shape. */
  readonly steps: readonly Step[];
  readonly defaultValue: DefaultValue | undefined;
  readonly nullable: boolean;
  readonly trim: boolean;
  readonly nullify: boolean;
  readonly coerce: boolean;
  /** Whether typed data, here and further in, has its blanks read as a form's are. */
  readonly formBlanks: boolean;
  readonly secret: boolean;
  readonly sources: readonly Place[] | undefined;
  readonly text: string | undefined;
  /** A value as it would be sent. */
  readonly example: DefaultValue | undefined;
  readonly deprecated: boolean;
  readonly messages: MessagesByLanguage | undefined;
  /** What people call it. */
  readonly label: ByLanguage | undefined;
  /** Its name among a document's schemas. */
  readonly name: string | undefined;
  readonly xml: XmlOptions | undefined;
}

/** Where a field is in XML, as OpenAPI's XML Object says it. */
export interface XmlOptions {
  /** Its local name, if that is not the field's own. */
  readonly name?: string | undefined;
  /** The URI of its namespace, or `''` for none. By default any will do. */
  readonly namespace?: string | undefined;
  /** Whether it is an attribute or an element. By default either will do. */
  readonly attribute?: boolean | undefined;
}

export interface Bounds<Bound = number> {
  readonly min: Bound;
  readonly max: Bound;
}

/** Bounds that the value may not equal. For whole numbers they are turned into `min` and `max`. */
export interface Exclusive<Bound> {
  readonly above?: Bound | undefined;
  readonly below?: Bound | undefined;
}

/** Bounds as plain decimals, such as "-0.5". */
export type ExactBounds = Bounds<string | undefined> & Exclusive<string>;

export type Tag = string | number | boolean;

/** What people call some options or tags, by each of those as text. */
type Labels = ReadonlyMap<string, ByLanguage | undefined>;

export interface Localized {
  readonly locale: NumberLocale | undefined;
}

/** The compiler asks for a new kind in `KINDS`, and in each switch over these. */
export type Shape = ScalarShape | CompositeShape;

export type ScalarShape =
  | ({
      readonly kind: 'text';
      readonly pattern: RegExp | undefined;
      /** Undefined where any character is taken. */
      readonly lines: Lines | undefined;
    } & Bounds)
  | ({ readonly kind: 'integer' } & Bounds & Localized)
  | ({ readonly kind: 'number' } & Bounds & Exclusive<number> & Localized)
  | ({ readonly kind: 'bigInteger' } & ExactBounds)
  | ({ readonly kind: 'decimal'; readonly scale: number | undefined } & ExactBounds & Localized)
  | { readonly kind: 'boolean' }
  | { readonly kind: 'checkbox' }
  | {
      readonly kind: 'oneOf';
      readonly options: readonly Literal[];
      readonly labels?: Labels;
    }
  | {
      readonly kind: 'string';
      readonly format: StringFormat;
      readonly max: number;
      readonly pattern: RegExp | undefined;
    }
  | ({ readonly kind: 'time'; readonly ignoresOffset: boolean } & Bounds<string>)
  | {
      readonly kind: 'date';
      readonly min: string | undefined;
      readonly max: string | undefined;
      readonly format: DateFormat | undefined;
      /** Where "today" is. */
      readonly zone: Zone | undefined;
      readonly ignoresOffset: boolean;
    }
  | ({
      readonly kind: 'dateTime';
      readonly zone: Zone | undefined;
      readonly format: InstantSpelling | undefined;
    } & Bounds<number | 'now'>)
  | {
      readonly kind: 'file';
      readonly maxBytes: number;
      readonly types: readonly string[];
      readonly sniff: boolean;
      readonly matcher: FileMatcher;
    }
  | { readonly kind: 'anyJson' };

type CompositeShape =
  | ({
      readonly kind: 'list';
      readonly item: Description;
      readonly separator: string | undefined;
      readonly element: string | undefined;
      readonly unique: boolean;
    } & Bounds)
  | ObjectShape
  | ({ readonly kind: 'record'; readonly key: Description; readonly value: Description } & Bounds)
  | {
      readonly kind: 'variant';
      readonly tag: Member;
      readonly branches: ReadonlyMap<Tag, Description>;
      /** For the tags that have no branch. */
      readonly otherwise: Description | undefined;
      readonly labels: Labels;
    }
  | { readonly kind: 'anyOf'; readonly branches: readonly Description[] }
  | {
      readonly kind: 'embeddedJson';
      readonly inner: Description;
      /** The field brings it, so that a bundle without the field has no parser. */
      readonly parse: (text: string, maxDepth: number) => Tree;
    }
  | { readonly kind: 'codec'; readonly codec: Decoder<unknown, unknown> }
  | { readonly kind: 'schema'; readonly schema: StandardSchemaV1 };

export type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

export type Step =
  | {
      readonly kind: 'check';
      readonly run: (value: unknown) => unknown;
      readonly message: ByLanguage;
      readonly code: string;
    }
  | { readonly kind: 'map'; readonly run: (value: unknown) => unknown }
  | {
      readonly kind: 'lookup';
      readonly run: (value: unknown, services: unknown) => unknown;
      readonly status: number | undefined;
    };

export interface DefaultValue {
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

export interface ObjectRule {
  readonly fields: readonly string[];
  readonly test: (values: unknown) => unknown;
  readonly detail: IssueDetail;
  /** The last of its fields, at which it is reported. */
  readonly at: Description | undefined;
  /** Present if it only counts how many of its fields are given. */
  readonly counts: 'exactlyOne' | 'atLeastOne' | undefined;
  /** Whether it sees a field that was not sent as undefined, whatever that field's default. */
  readonly seesOnlySent: boolean;
}

/** The members of a spec or an `object()`. */
export interface ObjectShape {
  readonly kind: 'object';
  readonly members: readonly Member[];
  readonly names: readonly string[];
  /** Whether a name may be sent: a member's, or an ignored one. */
  readonly allows: (key: string) => boolean;
  /** Names and patterns that may be sent, and are left out. */
  readonly ignored: readonly (string | RegExp)[];
  readonly unknown: UnknownKeys | undefined;
  readonly rules: readonly ObjectRule[];
  /** The field of the members that are not declared. */
  readonly rest: Description | undefined;
  /** What to tell code that reads an undeclared name. */
  readonly remedy: string;
}

export type Values = Readonly<PlainObject>;

/** What a field inherits from those around it. */
export interface Setting {
  readonly unknown: UnknownKeys;
  readonly converts: boolean;
}

export const OUTERMOST: Setting = { unknown: 'reject', converts: false };

export function settingIn(shape: Pick<ObjectShape, 'unknown'>, outer = OUTERMOST): Setting {
  return { unknown: shape.unknown ?? outer.unknown, converts: outer.converts };
}

export function describing(shape: Shape): Description {
  return {
    shape,
    steps: [],
    defaultValue: undefined,
    nullable: false,
    trim: false,
    nullify: false,
    coerce: false,
    formBlanks: false,
    secret: false,
    sources: undefined,
    text: undefined,
    example: undefined,
    deprecated: false,
    messages: undefined,
    label: undefined,
    name: undefined,
    xml: undefined,
  };
}

const NULL: DefaultValue = { value: null, firstStep: 0 };
const UNTICKED: DefaultValue = { value: false, firstStep: 0 };

/** What a member is when it was not sent; undefined if it must be sent. */
export function whenAbsent({ field, required }: Member): DefaultValue | undefined {
  if (field.defaultValue && !required) return field.defaultValue;
  // A browser sends nothing for an unticked box.
  if (field.shape.kind === 'checkbox') return UNTICKED;
  return required ? undefined : NULL;
}

export function mustBeSent(member: Member): boolean {
  return whenAbsent(member) === undefined;
}

/** False for a member that is undefined when absent, as in a PATCH. */
export function isAlwaysGiven(member: Member): boolean {
  return member.required || whenAbsent(member)?.value !== undefined;
}

/** An explicit null is taken wherever the member's type includes it. */
export function acceptsNull(member: Member): boolean {
  return member.field.nullable || whenAbsent(member)?.value === null;
}

export function textShape(min = 0): ShapeOf<'text'> {
  return { kind: 'text', min, max: Infinity, pattern: undefined, lines: undefined };
}

export const ANY_KEY = /* @__PURE__ */ describing(textShape());
