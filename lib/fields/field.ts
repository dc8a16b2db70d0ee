import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { Type } from 'io-ts';
import type { Description, Step, XmlOptions } from '../description/description.js';
import { isContainer } from '../description/kinds.js';
import { derive, isLazy } from '../description/lazy.js';
import { parsePlace, type From, type ServerFrom } from '../description/places.js';
import { isByLanguage, type ByLanguage } from '../errors/by-language.js';
import type { MessagesByLanguage } from '../errors/issue.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { freshCopy, frozenCopy, type Unsealed } from '../seal/copies.js';
import { filterKeys, isPlainObject } from '../support/plain.js';
import { decodeAsCodec, isOutput, standardProperties } from './codec.js';
import { hydrator, withDeclaredNames, type Class, type Hydration } from './hydrate.js';
import type { Coerced } from './types.js';

// These aliases stay private, so that a user's declaration files spell them out.

type WithAbsent<Traits, Absent> = Omit<Traits, 'absent'> & { absent: [Absent] };

/** The null of `.nullable()` goes past the user's own code, untouched. */
type Seen<Value, Traits> = Traits extends { nullable: true } ? Exclude<Value, null> : Value;
type Mapped<Result, Input, Traits> = Field<
  Result | (Traits extends { nullable: true } ? null : never),
  Input,
  Traits & { mapped: true }
>;

/** A default is given in the form that the value has at that point in the chain. */
type Default<Value, Input, Traits> = Traits extends { mapped: true }
  ? Value
  : unknown extends Input
    ? Value
    : Input;

type Finder<Value, Services, Found> = (value: Value, services: Services) => Found;

/** Undefined for anything but one of our own fields. */
export let descriptionOf: (field: unknown) => Description | undefined;

/**
 * One input's type and rules. It is immutable, an io-ts codec, and a Standard Schema.
 * Annotate a recursive or custom field as `Field<Value>`.
 */
export class Field<Value, out Input = unknown, Traits = unknown> extends Type<Value, unknown> {
  /** Exists for the type checker only. */
  declare readonly '~traits': Traits;
  /** Exists for the type checker only. */
  declare readonly '~input': Input;

  readonly #description: Description;

  static {
    descriptionOf = (field) =>
      typeof field === 'object' && field !== null && #description in field
        ? field.#description
        : undefined;
  }

  constructor(description: Description) {
    super(
      isLazy(description) ? 'lazy' : description.shape.kind,
      (value): value is Value => isOutput(description, value),
      (value, context) => decodeAsCodec<Value>(description, value, context),
      (value) => value,
    );
    this.#description = description;
    Object.freeze(this);
  }

  /** Its input type is mutable, since form libraries keep their state in that type. */
  get '~standard'(): StandardSchemaV1.Props<Unsealed<Input>, Value> &
    StandardJSONSchemaV1.Props<Unsealed<Input>, Value> {
    return standardProperties(ownDescription(this));
  }

  /** The value of an absent optional field. `undefined` lets a PATCH tell absent from null. */
  // Typed through `this`, which keeps every field assignable to a plain `Field<Value>`.
  default<
    OwnInput,
    OwnTraits,
    const Given extends Default<Value, OwnInput, OwnTraits> | null | undefined,
  >(
    this: Field<Value, OwnInput, OwnTraits>,
    value: Given,
  ): Field<Value, Input, WithAbsent<Traits, Extract<Given, null | undefined>>>;
  default(value: unknown): unknown {
    const copy = freshCopy(value);
    return modified(this, ({ steps }) => {
      const firstStep = steps.findLastIndex((step) => step.kind !== 'check') + 1;
      return { defaultValue: { value: copy, firstStep } };
    });
  }

  /** Takes an explicit null, which checks, maps and lookups never see. */
  nullable(): Field<Value | null, Input | null, Traits & { nullable: true }> {
    return modified(this, { nullable: true });
  }

  /** Reads empty text as null, and takes null itself. */
  nullify(): Field<Value | null, Input | null, Traits & { nullable: true }> {
    return modified(this, { nullable: true, nullify: true });
  }

  /** Takes the space off both ends of text before anything else. */
  trim(): Field<Value, Input, Traits> {
    const field = ownDescription(this);
    const isSound = isLazy(field) || !isContainer(field.shape);
    assertOption(isSound, `.trim() belongs on the fields inside ${this.name}()`);
    return modified(this, { trim: true });
  }

  /**
   * Reads JSON strings, here and further in, as a form's text is read. With `blanks: 'form'`, a group
   * or a row that was left blank is absent too, as it is in a posted form.
   */
  coerce(options: { readonly blanks?: 'form' } = {}): Field<Value, Coerced<Input>, Traits> {
    assertKnownOptions('.coerce()', options, ['blanks']);
    const { blanks } = options;
    assertOption([undefined, 'form'].includes(blanks), ".coerce(): blanks can only be 'form'");
    return modified(this, (own) => ({
      coerce: true,
      formBlanks: own.formBlanks || blanks === 'form',
    }));
  }

  /**
   * Refuses a value that fails the test. A type guard narrows the field's type.
   *
   * @example
   * integer().check((n) => n % 2 === 0, 'must be even')
   */
  check<Narrow extends Seen<Value, Traits>>(
    test: (value: Seen<Value, Traits>) => value is Narrow,
    message: ByLanguage,
    code?: string,
  ): Field<Narrow | (Traits extends { nullable: true } ? null : never), Input, Traits>;
  check(
    test: (value: Seen<Value, Traits>) => boolean,
    message: ByLanguage,
    code?: string,
  ): Field<Value, Input, Traits>;
  check(test: (value: never) => boolean, message: ByLanguage, code = 'check'): unknown {
    assertOption(isByLanguage(message), '.check() needs a message');
    return stepped(this, { kind: 'check', run: untyped(test, '.check()'), message, code });
  }

  /** Changes the value. Throw `InvalidValue` to refuse it. */
  map<Result>(change: (value: Seen<Value, Traits>) => Result): Mapped<Result, Input, Traits> {
    return stepped(this, { kind: 'map', run: untyped(change, '.map()') });
  }

  /**
   * Finds what the value refers to, once all else is valid. Null or undefined is the issue
   * `not_found`, which makes the reply a 422 unless a `status` is given.
   *
   * @example
   * integer().lookup((id, { users }: Services) => users.find(id), { status: 404 })
   */
  lookup<Found, Services = unknown>(
    find: Finder<Seen<Value, Traits>, Services, Found>,
    options: { readonly status?: number } = {},
  ): Mapped<NonNullable<Awaited<Found>>, Input, Traits & { services: Services }> {
    assertKnownOptions('.lookup()', options, ['status']);
    const { status } = options;
    assertOption(
      status === undefined || (Number.isInteger(status) && status >= 400 && status < 500),
      '.lookup(): status must be from 400 to 499',
    );
    return stepped(this, { kind: 'lookup', run: untyped(find, '.lookup()'), status });
  }

  /** Makes an instance of a class. By default its constructor is given the value. */
  into<Instance extends object>(
    type: new (value: Seen<Value, Traits>) => Instance,
    how?: 'constructor',
  ): Mapped<Instance, Input, Traits>;
  into<Instance extends object>(
    type: Class<Instance>,
    how: Exclude<Hydration, 'constructor'>,
  ): Mapped<Instance, Input, Traits>;
  into(type: Class<object>, how: Hydration = 'constructor'): unknown {
    const step: Step = { kind: 'map', run: hydrator(type, how) };
    return stepped(new Field(withDeclaredNames(ownDescription(this), type, how)), step);
  }

  /**
   * Where to look, in order. The first source that has the field wins, even if it is empty.
   *
   * @example
   * text().from('header:x-api-key', 'query:key')
   */
  from<const Sources extends readonly [From, ...From[]]>(
    ...sources: Sources
  ): Field<Value, Input, Sources[number] extends ServerFrom ? Traits & { server: true } : Traits> {
    assertOption(sources.length > 0, '.from() needs a source');
    return modified(this, { sources: sources.map(parsePlace) });
  }

  /** Masks the value in `console.log`, `logging()` and `redact()`, and never refills a form with it. */
  secret(): Field<Value, Input, Traits> {
    return modified(this, { secret: true });
  }

  /**
   * This field's own messages, by issue code. They win over those given to `toProblem()`.
   *
   * @example
   * line({ pattern: /^\w+$/ }).messages({ pattern: 'takes letters and digits only' })
   */
  messages(messages: MessagesByLanguage): Field<Value, Input, Traits> {
    const isWording = (one: unknown): boolean => isByLanguage(one, ['string', 'function']);
    assertOption(
      isPlainObject(messages) && Object.values(messages).every(isWording),
      '.messages() takes a map of issue codes to text or functions',
    );
    return modified(this, (field) => ({ messages: { ...field.messages, ...messages } }));
  }

  /**
   * What people call the field, in the summary of an error and in a form.
   *
   * @example
   * line().label({ en: 'Postcode', de: 'Postleitzahl' })
   */
  label(label: ByLanguage): Field<Value, Input, Traits> {
    assertOption(isByLanguage(label), '.label() needs text, or a map of languages to text');
    return modified(this, { label });
  }

  /**
   * Where the field is in XML. Other formats ignore this.
   *
   * @example
   * text().xml({ name: 'currencyID', attribute: true })
   */
  xml(options: XmlOptions): Field<Value, Input, Traits> {
    assertKnownOptions('.xml()', options, ['name', 'namespace', 'attribute']);
    const stated = filterKeys({ ...options }, (key) => Reflect.get(options, key) !== undefined);
    return modified(this, ({ xml }) => ({ xml: { ...xml, ...stated } }));
  }

  /** Publishes its schema once, under this name, in OpenAPI's `components` and JSON Schema's `$defs`. */
  named(name: string): Field<Value, Input, Traits> {
    assertOption(
      typeof name === 'string' && /^[A-Za-z][\w.-]*$/.test(name),
      '.named() needs a name such as "User"',
    );
    return modified(this, { name });
  }

  /**
   * Says what the field is for, in JSON Schema, OpenAPI and `--help`. The example is a value as it
   * would be sent, and must be valid.
   */
  describe<OwnInput>(
    this: Field<Value, OwnInput, Traits>,
    text: string,
    notes: { readonly example?: NoInfer<OwnInput>; readonly deprecated?: boolean } = {},
  ): Field<Value, Input, Traits> {
    assertOption(typeof text === 'string', '.describe() needs text');
    assertKnownOptions('.describe()', notes, ['example', 'deprecated']);
    const example =
      notes.example === undefined ? undefined : { value: frozenCopy(notes.example), firstStep: 0 };
    return modified(this, (field) => ({
      text,
      example: example ?? field.example,
      deprecated: notes.deprecated ?? field.deprecated,
    }));
  }
}

function ownDescription(field: object): Description {
  const description = descriptionOf(field);
  assertOption(description !== undefined, 'A modifier was called on something that is not a field');
  return description;
}

function modified<Value, Input, Traits>(
  field: object,
  changes: Partial<Description> | ((field: Description) => Partial<Description>),
): Field<Value, Input, Traits> {
  const change = (own: Description): Description => ({
    ...own,
    ...(typeof changes === 'function' ? changes(own) : changes),
  });
  return new Field(derive(ownDescription(field), change));
}

function stepped<Value, Input, Traits>(field: object, step: Step): Field<Value, Input, Traits> {
  return modified(field, ({ steps }) => ({ steps: [...steps, step] }));
}

export function untyped(
  callback: ((...parameters: never[]) => unknown) | undefined,
  owner: string,
): (...parameters: unknown[]) => unknown {
  assertFunction(callback, `What ${owner} is given`);
  // Sound: validation calls it only with the values that its signature was typed from.
  return callback as (...parameters: unknown[]) => unknown;
}
