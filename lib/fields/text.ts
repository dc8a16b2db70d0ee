import { describing, type Description } from '../description/description.js';
import type { Lines } from '../description/formats/lines.js';
import { assertKnownOptions } from '../errors/options.js';
import { countRange, patternFrom, type Range } from './bounds.js';
import { Field } from './field.js';

export interface TextOptions extends Range {
  /** It is not anchored for you: write `/^[a-z]+$/`. */
  readonly pattern?: RegExp;
}

function described(owner: string, options: TextOptions, lines?: Lines): Description {
  assertKnownOptions(owner, options, lines === 'many' ? ['min', 'max'] : ['min', 'max', 'pattern']);
  const pattern = patternFrom(owner, options.pattern);
  return describing({ kind: 'text', ...countRange(owner, options), pattern, lines });
}

/**
 * Any text, exactly as it was sent. Lengths are in code points.
 *
 * @example
 * text({ min: 8, max: 200 }).secret()
 */
export function text(options: TextOptions = {}): Field<string, string> {
  return new Field(described('text()', options));
}

/**
 * One line of text, trimmed, with no control character but tab. For names, titles and the like.
 *
 * @example
 * line({ min: 1, max: 100 })
 */
export function line(options: TextOptions = {}): Field<string, string> {
  return new Field({ ...described('line()', options, 'one'), trim: true });
}

/** A textarea's text. Line breaks become `\n`, and no other control character but tab is taken. */
export function multiline(options: Range = {}): Field<string, string> {
  return new Field(described('multiline()', options, 'many'));
}
