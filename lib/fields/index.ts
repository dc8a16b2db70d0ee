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
} from './basic.js';
export { anyJson, embeddedJson, field, list, object, record } from './composite.js';
export type { Field } from './field.js';
export { date, dateTime, duration, email, ip, url, uuid } from './formatted.js';
export type { InputOf, ValueOf } from './types.js';
export { anyOf, lazy, variant } from './unions.js';
