import { describing, type Description, type Shape } from '../../description/description.js';
import { FORBIDDEN } from '../../description/formats/lines.js';
import type { StringFormat } from '../../description/formats/strings.js';
import { toJsonText } from '../../support/plain.js';
import { isFailed, type Prepare, type Validator } from '../context.js';
import { modeWith, type Mode } from '../mode.js';
import { quotedIsoText } from './iso-text.js';

// Where only JSON is wanted of a result, its text is written without a copy in between. The checks
// are those of the copy; this file knows only how JSON spells what they give.

/** As the inside of a character class. */
const ESCAPED = String.raw`"\\\x00-\x1f`;
const NEEDS_ESCAPES = new RegExp(`[${ESCAPED}]`);
const SHORT = 24;

/** For a short text, starting a RegExp costs more than this loop. */
function needsEscapes(text: string): boolean {
  if (text.length > SHORT) return NEEDS_ESCAPES.test(text);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x20 || code === 0x22 || code === 0x5c) return true;
  }
  return false;
}

/** Has a validator give the JSON text of its value. */
export function writing(present: Validator): Validator {
  return (value, context) => anyText(present(value, context));
}

/** Gives the JSON text of what the shape's validator gives. FAILED is given back. */
export function jsonWriterFor(shape: Shape): (checked: unknown) => unknown {
  if (shape.kind === 'dateTime') return instantText;
  if (shape.kind !== 'oneOf') return anyText;
  const texts = new Map<unknown, string>(
    shape.options.map((option) => [option, toJsonText(option)]),
  );
  return (option) => texts.get(option) ?? option;
}

/** How a container writes one of its values: `present` gives the text between two `quote`s. */
export interface Piece {
  readonly present: Validator;
  readonly quote: '"' | '';
}

/** Each join of two strings has its cost, so the quotes of plain text go with the container's own text. */
export function pieceFor(field: Description, mode: Mode, prepareResult: Prepare): Piece {
  const { shape } = field;
  if (!mode.asJson || !TEXT_KINDS.includes(shape.kind) || field.nullable) {
    return { present: prepareResult(field, mode), quote: '' };
  }
  const copying = modeWith(mode, { asJson: false });
  const check = prepareResult(field, copying);
  if (isNeverEscaped(shape)) return { present: check, quote: '"' };
  const present: Validator = (value, context) => {
    const text = check(value, context);
    return typeof text === 'string' && needsEscapes(text)
      ? JSON.stringify(text).slice(1, -1)
      : text;
  };
  if (shape.kind !== 'text' || shape.lines === undefined) return { present, quote: '"' };
  // One search clears most text both of escapes and of the characters that it may not hold.
  // Line breaks are among the escapes, so text with one still gets the whole check.
  const special = new RegExp(`[${ESCAPED}${FORBIDDEN[shape.lines]}]`);
  const checkRest = prepareResult(describing({ ...shape, lines: undefined }), copying);
  return {
    present: (value, context) =>
      typeof value === 'string' && !special.test(value)
        ? checkRest(value, context)
        : present(value, context),
    quote: '"',
  };
}

const TEXT_KINDS: readonly Shape['kind'][] = ['text', 'string', 'date', 'time', 'decimal'];

const PLAIN_FORMATS: readonly StringFormat['name'][] = [
  'email',
  'uuid',
  'ip',
  'ipv4',
  'ipv6',
  'duration',
];

/** Whether all text that passes the check of this shape stands in JSON as it is. */
function isNeverEscaped(shape: Shape): boolean {
  return shape.kind === 'string'
    ? PLAIN_FORMATS.includes(shape.format.name)
    : shape.kind !== 'text';
}

function instantText(time: unknown): unknown {
  return typeof time === 'number' ? quotedIsoText(time) : time;
}

function anyText(shown: unknown): unknown {
  // A validator has refused any lone surrogate.
  if (typeof shown === 'string' && !needsEscapes(shown)) return '"' + shown + '"';
  if (typeof shown === 'number') return shown.toString();
  return isFailed(shown) ? shown : typeof shown === 'boolean' ? String(shown) : toJsonText(shown);
}

/** A result that has been written as JSON already. */
export class JsonText {
  constructor(readonly text: string) {}
}
