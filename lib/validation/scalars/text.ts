import type { ShapeOf } from '../../description/description.js';
import { FORBIDDEN } from '../../description/formats/lines.js';
import { faults } from '../../errors/field-faults.js';
import type { Fault } from '../../errors/issue.js';
import type { Mode } from '../mode.js';
import type { Reader } from '../reading.js';
import { mismatch, misspelled } from './mismatch.js';

export function textReader(shape: ShapeOf<'text'>, mode: Mode): Reader {
  const read = boundedReader(shape, mode);
  const { lines } = shape;
  if (lines === undefined) return read;
  const forbidden = new RegExp(`[${FORBIDDEN[lines]}]`);
  return (value, reading) => {
    if (typeof value !== 'string') return read(value, reading);
    if (forbidden.test(value)) return reading.refuse(faults.control(lines === 'one'));
    // A browser counts a line break as one character, and then sends two.
    return read(
      lines === 'many' && value.includes('\r') ? value.replace(/\r\n?/g, '\n') : value,
      reading,
    );
  };
}

function boundedReader({ min, max, pattern }: ShapeOf<'text'>, mode: Mode): Reader {
  // A code point takes one or two units, so only near the bounds must they be counted.
  const surelyLongEnough = min * 2 - 1;
  return (value, reading) => {
    if (typeof value !== 'string') return mismatch(value, 'text', mode, reading);
    if (!value.isWellFormed()) return reading.refuse(faults.unicode());
    if (value.length > max || value.length < surelyLongEnough) {
      const fault = lengthFault(value, min, max);
      if (fault) return reading.refuse(fault);
    }
    if (pattern === undefined || pattern.test(value)) return value;
    return reading.refuse(faults.pattern(String(pattern)));
  };
}

/** The text must be well-formed, so that every high surrogate starts a pair. */
function lengthFault(text: string, min: number, max: number): Fault | undefined {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    if ((text.charCodeAt(index) & 0xfc00) === 0xd800) length--;
  }
  if (length < min) return faults.tooShort(min);
  return length > max ? faults.tooLong(max) : undefined;
}

export function formattedReader({ format, max }: ShapeOf<'string'>, mode: Mode): Reader {
  const { test, name, expected } = format;
  return (value, reading) => {
    if (typeof value !== 'string') return mismatch(value, expected, mode, reading);
    if (test(value)) return value.length > max ? reading.refuse(faults.tooLong(max)) : value;
    // A space in a URL is seldom a lost "+".
    if (name === 'email') return misspelled(value, format, mode, reading);
    return reading.refuse(faults.format(name, expected));
  };
}
