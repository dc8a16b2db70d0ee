export type { Limits } from './parsers/limits.js';
export { InputError } from './errors/input-error.js';
export { InvalidValue } from './errors/invalid-value.js';
export type { Issue } from './errors/issue.js';
export type { Messages, Problem } from './errors/problem.js';
export { SecondGuessError, SpecError } from './errors/programmer-errors.js';
export {
  bigInteger,
  boolean,
  checkbox,
  decimal,
  file,
  integer,
  number,
  oneOf,
  text,
} from './fields/basic.js';
export { anyJson, embeddedJson, field, list, object, record } from './fields/composite.js';
export type { Field } from './fields/field.js';
export { date, dateTime, duration, email, ip, url, uuid } from './fields/formatted.js';
export type { InputOf, ValueOf } from './fields/types.js';
export { anyOf, lazy, variant } from './fields/unions.js';
export type { ParserInput } from './parsers/body.js';
export { parserFor } from './parsers/choose.js';
export { formParser } from './parsers/form/parser.js';
export { jsonParser } from './parsers/json/parser.js';
export { multipartParser } from './parsers/multipart/parser.js';
export type { Parser } from './parsers/parser.js';
export { xmlParser } from './parsers/xml/parser.js';
export { endpoint, type Endpoint } from './pipeline/endpoint.js';
export { ParsedInput } from './pipeline/parsed-input.js';
export { RawInput } from './pipeline/raw-input.js';
export type { Sources } from './pipeline/sources.js';
export type { InputData, RequestHead, SafeInput } from './pipeline/input-spec.js';
export type { Spec } from './pipeline/spec.js';
export { unseal } from './seal/copies.js';
export { isSafeInput } from './seal/seal.js';
export type { Json } from './support/plain.js';
