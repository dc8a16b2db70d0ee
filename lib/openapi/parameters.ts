import { unknownKeysOf } from '../binding/placement.js';
import type { Plan } from '../binding/plan.js';
import { mustBeSent, settingIn, type Description, type Shape } from '../description/description.js';
import { alternativesOf, hasOwnCommas, nestingOf } from '../description/walk.js';
import { keywords, type Schema } from '../json-schema/scalars.js';
import type { SchemaWriter } from '../json-schema/writer.js';
import type { Parser } from '../parsers/parser.js';
import { isPlainObject } from '../support/plain.js';
import { carriedBy, foreignType, hasStyle, type Carried } from './carried.js';
import { parametersIn, type Template } from './paths.js';

const SEPARATOR_STYLES = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

/** OpenAPI has clients ignore parameters for these. */
const RESERVED_HEADERS = /^(?:authorization|accept|content[-_]type)$/i;

export interface OperationContext {
  readonly plan: Plan;
  readonly parsers: readonly Parser[];
  readonly writer: SchemaWriter;
}

/** `names` are those of the key under which the template is listed. */
export function pathParameters(
  about: OperationContext,
  template: Template,
  names: readonly string[],
): Schema[] {
  const members = carriedBy(about.plan, ['path']);
  return parametersIn(template).map(({ name, constraint }, index) => {
    const member = members.find((one) => one.name === name);
    const described: Schema = member ? parameter(about, member) : { schema: { type: 'string' } };
    const { schema } = described;
    const pattern = constraint === undefined ? undefined : `^(?:${constraint})$`;
    if (pattern && isPlainObject(schema)) {
      described.schema =
        'pattern' in schema ? { allOf: [schema], pattern } : { ...schema, pattern };
    }
    return { ...described, name: names[index], in: 'path', required: true };
  });
}

export function otherParameters(about: OperationContext): Schema[] {
  return carriedBy(about.plan, ['query', 'header', 'cookie'])
    .filter(({ source, name }) => source !== 'header' || !RESERVED_HEADERS.test(name))
    .map((member) => parameter(about, member));
}

function parameter({ plan, writer }: OperationContext, member: Carried): Schema {
  const { name, source, field } = member;
  const { shape } = field;
  const mayBeEmpty = shape.kind === 'list' && shape.min === 0;
  const setting = settingIn({ unknown: unknownKeysOf(plan, source) });
  const common = {
    name,
    in: source,
    required: mustBeSent(member) && !mayBeEmpty,
    description: field.text,
    deprecated: field.deprecated ? true : undefined,
  };
  if (needsJson(member, plan.querySyntax.dots)) {
    return keywords({
      ...common,
      content: { 'application/json': { schema: writer.field(field, setting, false) } },
    });
  }
  const isJoined = source === 'query' || nestingOf(field) === 'single' || splitsAtCommas(member);
  const schema = isJoined ? writer.field(field, { ...setting, isText: true }) : { type: 'string' };
  return keywords({ ...common, schema, ...(source === 'query' ? queryStyle(field) : {}) });
}

function needsJson({ field, source }: Carried, dots: boolean): boolean {
  const isForeignContainer = (shape: Shape): boolean =>
    ['object', 'array'].includes(String(foreignType(shape)));
  if (alternativesOf(field).some(isForeignContainer) || !hasStyle(field, dots)) return true;
  return nestingOf(field) === 'flat' && source !== 'query';
}

/** A client joins the items of a list with commas, in every place but the query. */
function splitsAtCommas({ field, source }: Carried): boolean {
  return alternativesOf(field).every((shape) => {
    if (shape.kind !== 'list') return true;
    if (shape.separator !== undefined) return shape.separator === ',';
    return source !== 'cookie' && !hasOwnCommas(shape.item);
  });
}

function queryStyle(field: Description): Schema {
  const { shape } = field;
  if (nestingOf(field) === 'flat') return { style: 'deepObject', explode: true };
  // Without this, a client leaves empty text out.
  if (shape.kind === 'text' && shape.min === 0) return { allowEmptyValue: true };
  const style = shape.kind === 'list' ? SEPARATOR_STYLES.get(shape.separator ?? '') : undefined;
  return style === undefined ? {} : { style, explode: false };
}
