import type { Description } from '../description/description.js';
import { hasRest, traitsOf } from '../description/kinds.js';
import { derive, isLazy } from '../description/lazy.js';
import { fieldsWithin, isUnion, transforms } from '../description/walk.js';
import { synchronous } from '../errors/callbacks.js';
import { assertFunction, assertOption } from '../errors/options.js';
import { SpecError } from '../errors/programmer-errors.js';
import { membersOf } from '../seal/members.js';
import { sealedValues } from '../seal/seal.js';
import { define, isList, type PlainObject } from '../support/plain.js';

export type Hydration = 'constructor' | 'arguments' | 'setters' | 'properties' | 'prototype';
export type Class<Instance> = new (...parameters: never[]) => Instance;

/** Keys that the sender chose, such as a record's, must not pick which properties are written. */
export function withDeclaredNames(
  field: Description,
  type: Class<object>,
  how: Hydration,
): Description {
  if (how === 'constructor') return field;
  const passesOn = (inner: Description): boolean =>
    !transforms(inner) && (isUnion(inner) || inner.shape.kind === 'embeddedJson');
  const check = (own: Description): Description => {
    // What a map gives is for its author to vouch for.
    const unmapped = fieldsWithin([own], passesOn).filter((inner) => !transforms(inner));
    const hasNames = transforms(own) || own.shape.kind === 'object' || isUnion(own);
    const hasOpenKeys = unmapped.some(({ shape }) => traitsOf(shape).hasOpenKeys);
    assertOption(
      !unmapped.some(({ shape }) => hasRest(shape)) &&
        (how === 'arguments' || (hasNames && !hasOpenKeys)),
      `.into(${type.name}, '${how}') needs an object() with declared names`,
    );
    return own;
  };
  const waits = fieldsWithin([field], (inner) => !isLazy(inner) && passesOn(inner)).some(isLazy);
  return derive(field, check, waits);
}

export function hydrator(type: Class<object>, how: Hydration): (value: unknown) => unknown {
  assertFunction(type, 'The class given to .into()');
  const construct = (parameters: readonly unknown[]): object =>
    // Sound: `new` always gives an object.
    Reflect.construct(type, parameters) as object;
  switch (how) {
    case 'constructor':
      return (value) => construct([opened(value)]);
    case 'arguments':
      return (value) => construct(argumentsFrom(value));
    case 'setters':
      return (value) => fill(construct([]), value, callSetter);
    case 'properties':
      return (value) => fill(construct([]), value, assign);
    case 'prototype':
      // Sound: Object.create always gives an object.
      return (value) => fill(Object.create(type.prototype as object) as object, value, define);
    default:
      throw new SpecError(
        ".into() takes 'constructor', 'arguments', 'setters', 'properties' or 'prototype'",
      );
  }
}

/** A constructor knows nothing of seals, and may well read an option that was not declared. */
function opened(value: unknown): unknown {
  const values = sealedValues(value);
  return values ? Object.fromEntries(givenEntries(values)) : value;
}

/** Without the undefined ones, so that the class's own defaults survive. */
function givenEntries(members: Readonly<PlainObject>): [string, unknown][] {
  return Object.entries(members).filter(([, member]) => member !== undefined);
}

function argumentsFrom(value: unknown): readonly unknown[] {
  const values = sealedValues(value) ?? (Object.isFrozen(value) ? membersOf(value) : undefined);
  if (values) return Object.values(values);
  return isList(value) ? value : [value];
}

function fill(
  instance: object,
  value: unknown,
  write: (instance: object, name: string, value: unknown) => void,
): object {
  for (const [name, member] of givenEntries(membersOf(value) ?? {})) write(instance, name, member);
  return instance;
}

function camelCase(name: string): string {
  return name.replace(/(?<!^)[_-]+(.)/g, (_, first: string) => first.toUpperCase());
}

/** `is_active` goes to `isActive`, if that is the property which the instance has. */
function assign(instance: object, name: string, value: unknown): void {
  const isRenamed = !(name in instance) && camelCase(name) in instance;
  Object.assign(instance, { [isRenamed ? camelCase(name) : name]: value });
}

/** `first_name` and `firstName` both go to `setFirstName`. */
function callSetter(instance: object, name: string, value: unknown): void {
  const method = `set${name.replace(/(?:^|[_-]+)(.)/g, (_, first: string) => first.toUpperCase())}`;
  const setter: unknown = Reflect.get(instance, method);
  if (typeof setter === 'function') {
    const result: unknown = Reflect.apply(setter, instance, [value]);
    // A fluent setter gives its instance, which may be a thenable.
    if (result !== instance) synchronous(result, `The setter ${method}()`);
  } else if (hasAccessor(instance, name)) Reflect.set(instance, name, value);
  else {
    throw new SpecError(`${instance.constructor.name} has no ${method}() for the field "${name}"`);
  }
}

function hasAccessor(object: object | null, name: string): boolean {
  if (object === null) return false;
  const property = Object.getOwnPropertyDescriptor(object, name);
  return property ? property.set !== undefined : hasAccessor(Reflect.getPrototypeOf(object), name);
}
