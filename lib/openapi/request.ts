import { placesOf, unknownKeysOf } from '../binding/outline.js';
import type { Plan } from '../binding/plan.js';
import {
  settingIn,
  type Description,
  type Member,
  type Place,
} from '../description/description.js';
import { fieldsWithin, solidShape } from '../description/walk.js';
import { keywords, type Schema } from '../json-schema/scalars.js';
import { mustBeSent, type SchemaWriter } from '../json-schema/writer.js';
import type { Parser } from '../parsers/parser.js';

/** A member under one place's name for it, and required only if that is its sole place. */
interface Carried extends Member {
  readonly source: Place['source'];
}

const SEPARATOR_STYLES = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

function carriedBy(plan: Plan, sources: readonly Place['source'][]): Carried[] {
  return plan.table.members.flatMap((member) => {
    const places = placesOf(plan, member, plan.route?.method);
    const required = member.required && places.length === 1;
    return places
      .filter(({ source }) => sources.includes(source))
      .map(({ source, name = member.name }) => ({ field: member.field, name, required, source }));
  });
}

/** `names` are the route's own; `shownAs` are those of the template under which it is listed. */
export function pathParameters(
  plan: Plan,
  names: readonly string[],
  shownAs: readonly string[],
  writer: SchemaWriter,
): Schema[] {
  const members = carriedBy(plan, ['path']);
  return names.map((name, index) => {
    const field = members.find((member) => member.name === name)?.field;
    const schema = field ? writer.field(field, settingIn(plan.table), false) : { type: 'string' };
    return keywords({
      name: shownAs[index],
      in: 'path',
      required: true,
      description: field?.text,
      schema,
    });
  });
}

export function otherParameters(plan: Plan, writer: SchemaWriter): Schema[] {
  const members = carriedBy(plan, ['query', 'header', 'cookie']);
  const distinct = new Map(members.map((member) => [`${member.source} ${member.name}`, member]));
  return Array.from(distinct.values(), (member) => {
    const { name, source, field } = member;
    const shape = solidShape(field);
    const mayBeEmpty = shape.kind === 'list' && shape.min === 0;
    return keywords({
      name,
      in: source,
      required: mustBeSent(member) && !mayBeEmpty,
      description: field.text,
      schema: writer.field(field, settingIn({ unknown: unknownKeysOf(plan, source) }), false),
      ...(source === 'query' ? styleOf(field) : {}),
    });
  });
}

function styleOf(field: Description): Schema | undefined {
  const shape = solidShape(field);
  const nests = (kind: string): boolean => ['object', 'record', 'variant'].includes(kind);
  if (nests(shape.kind) || (shape.kind === 'list' && nests(solidShape(shape.item).kind))) {
    return { style: 'deepObject', explode: true };
  }
  const style = shape.kind === 'list' ? SEPARATOR_STYLES.get(shape.separator ?? '') : undefined;
  return style === undefined ? undefined : { style, explode: false };
}

function isUpload(field: Description): boolean {
  const shape = solidShape(field);
  return shape.kind === 'file' || (shape.kind === 'list' && solidShape(shape.item).kind === 'file');
}

function needsUpload({ field, required }: Member): boolean {
  const isRequiredFile = (inner: Description): boolean =>
    inner.shape.kind === 'object' &&
    inner.shape.table.members.some((member) => member.required && isUpload(member.field));
  const entersObjects = ({ shape }: Description): boolean => shape.kind === 'object';
  return required && (isUpload(field) || fieldsWithin([field], entersObjects).some(isRequiredFile));
}

export function requestBody(
  plan: Plan,
  parsers: readonly Parser[],
  writer: SchemaWriter,
): Schema | undefined {
  const members = carriedBy(plan, ['body', 'document']);
  const types = parsers.flatMap((parser) =>
    parser.mediaTypes.filter((type) => !type.includes('*')),
  );
  const usable = members.some(needsUpload) ? types.filter(isMultipart) : types;
  if (members.length === 0 || usable.length === 0) return undefined;
  const content = usable.map(
    (type) => [type, mediaTypeObject(plan, members, type, writer)] as const,
  );
  return { required: members.some(mustBeSent), content: Object.fromEntries(content) };
}

function isMultipart(type: string): boolean {
  return type.startsWith('multipart/');
}

function mediaTypeObject(
  plan: Plan,
  all: readonly Carried[],
  type: string,
  writer: SchemaWriter,
): Schema {
  const members = isMultipart(type) ? all : all.filter(({ field }) => !isUpload(field));
  const whole = members.find(({ source }) => source === 'document');
  const { ignored, unknown } = plan.table;
  const schema = whole
    ? writer.field(whole.field, settingIn(plan.table))
    : writer.table({ members, ignored, unknown }, settingIn(plan.table));
  // Any root element will do, but tools need a name for their examples.
  if (/[/+]xml$/.test(type)) return { schema: { ...schema, xml: { name: 'input' } } };
  const isForm = isMultipart(type) || type === 'application/x-www-form-urlencoded';
  const styles = members.flatMap(({ name, field }) => {
    const style = isForm && !whole ? styleOf(field) : undefined;
    return style ? [[name, style] as const] : [];
  });
  return styles.length > 0 ? { schema, encoding: Object.fromEntries(styles) } : { schema };
}
