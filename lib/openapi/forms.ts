import type { Plan } from '../binding/plan.js';
import {
  settingIn,
  type Description,
  type ObjectShape,
  type Shape,
} from '../description/description.js';
import { fieldsWithin, holdsFile, nestingOf } from '../description/walk.js';
import { isUpload } from '../json-schema/members.js';
import type { Schema } from '../json-schema/scalars.js';
import type { Position } from '../json-schema/writer.js';
import { membersOf } from '../seal/members.js';
import { hasStyle, isPlainName, survivesAsText, type Carried } from './carried.js';
import type { OperationContext } from './parameters.js';

export function bodySchema(
  { plan, writer }: OperationContext,
  members: readonly Carried[],
  position: Partial<Position>,
): Schema {
  const setting = { ...settingIn(plan.shape), ...position };
  const whole = members.find(({ source }) => source === 'document');
  return whole
    ? writer.field(whole.field, setting)
    : writer.object(shapeOf(plan, members), setting);
}

/** A rule is left out if some field of it may be sent elsewhere, or under another name. */
function shapeOf({ shape }: Plan, members: readonly Carried[]): ObjectShape {
  const isSole = (name: string): boolean =>
    members.some((member) => member.name === name && member.isSole);
  return { ...shape, members, rules: shape.rules.filter(({ fields }) => fields.every(isSole)) };
}

interface Form {
  readonly inputs: readonly Carried[];
  readonly dots: boolean;
}

export function isPlainForm({ inputs, dots }: Form): boolean {
  return inputs.every(
    ({ name, field, source }) =>
      source !== 'document' &&
      isPlainName(name, dots) &&
      hasStyle(field, dots) &&
      survivesAsText(field),
  );
}

/** A form's schema and encodings. What no style can spell is sent as JSON, which holds no file. */
export function formContent(
  about: OperationContext,
  { inputs, dots }: Form,
  hasFiles: boolean,
): Schema {
  const { plan, writer } = about;
  const schema = bodySchema(
    about,
    inputs.filter(({ field }) => hasStyle(field, dots)),
    { isText: true, withoutFiles: !hasFiles },
  );
  const inJson = writer.object(
    shapeOf(
      plan,
      inputs.filter(({ field }) => !hasStyle(field, dots)),
    ),
    { ...settingIn(plan.shape), withoutFiles: true },
  );
  const required = [schema.required ?? [], inJson.required ?? []].flat();
  const properties = { ...membersOf(schema.properties), ...membersOf(inJson.properties) };
  const encoding = inputs.flatMap(({ name, field }) => {
    const spelled = Object.hasOwn(properties, name) ? encodingOf(field, dots) : undefined;
    return spelled ? [[name, spelled] as const] : [];
  });
  return {
    schema: { ...schema, properties, ...(required.length > 0 && { required }) },
    ...(encoding.length > 0 && { encoding: Object.fromEntries(encoding) }),
  };
}

/** A file inside an object is a part of its own, and an object that is the whole body has no name. */
export function inputsOf(
  members: readonly Carried[],
  hasFiles: boolean,
  outer: Shape[] = [],
): Carried[] {
  return members.flatMap((member) => {
    const { shape } = member.field;
    const isWhole = member.source === 'document';
    const hasOwnParts = hasFiles && holdsFile(member.field) && !outer.includes(shape);
    if (shape.kind !== 'object' || shape.rest || !(isWhole || hasOwnParts)) return member;
    const inner = shape.members.map(({ name, field, required }): Carried => ({
      name: isWhole ? name : `${member.name}[${name}]`,
      field,
      required: required && member.required,
      source: 'body',
      isSole: false,
    }));
    return inputsOf(inner, hasFiles, [...outer, shape]);
  });
}

function encodingOf(field: Description, dots: boolean): Schema | undefined {
  if (isUpload(field)) {
    const types = fieldsWithin([field]).flatMap(({ shape }) =>
      shape.kind === 'file' ? shape.types : [],
    );
    return types.length > 0 ? { contentType: types.join(', ') } : undefined;
  }
  if (!hasStyle(field, dots)) return { contentType: 'application/json' };
  const nesting = nestingOf(field);
  return nesting === 'single'
    ? undefined
    : { style: nesting === 'flat' ? 'deepObject' : 'form', explode: true };
}
