export { boolean, checkbox, file, oneOf } from './basic.js';
export { anyJson, embeddedJson, field, list, object, partial, record } from './composite.js';
export type { Field } from './field.js';
export { date, dateTime, duration, email, ip, time, url, uuid } from './formatted.js';
export { bigInteger, decimal, integer, number } from './numbers.js';
export { line, multiline, text } from './text.js';
export type { FieldLike, InputOf, TraitsOf, ValueOf } from './types.js';
export { anyOf, lazy, variant, type UnknownTag } from './unions.js';
