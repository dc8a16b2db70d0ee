import type { ExpectedName } from '../errors/expectations.js';

/** A sentence for each plural form of its number, as `Intl.PluralRules` names them. */
export type Plural = Readonly<Partial<Record<Intl.LDMLPluralRule, string>>> & {
  readonly other: string;
};

export type Kinds = Readonly<Record<'image' | 'audio' | 'video' | 'text' | 'form', string>>;

/**
 * All that a locale must say. `{name}` stands for a value. A sentence stands by itself under an
 * input, so it names no field and has no full stop at its end.
 */
export interface Sentences {
  /** Nothing was filled in. */
  readonly required: string;
  /** The name is not one of the form's. */
  readonly unexpected: string;
  /** The same, with a `{suggestion}`. */
  readonly misspelt: string;
  /** JSON was sent with the content type of a form. */
  readonly json_as_form: string;
  /** It `{belongs}` in another part of the request, such as `query`. */
  readonly misplaced: string;
  /** The body repeats a parameter of the path, with another value. */
  readonly not_as_in_path?: string;
  /** Several values were sent in place of one. */
  readonly several: string;
  /** Another library's validator refused it, and gave no message. */
  readonly invalid: string;

  /** What a value should have been. */
  readonly expected: Readonly<Record<ExpectedName, string>>;
  /** Adds an `{example}` to such a `{sentence}`. */
  readonly for_example: string;
  /** Adds to such a `{sentence}` that a "+" must be written as %2B. */
  readonly lost_plus: string;
  /** Adds to such a `{sentence}` that only ASCII characters are taken. By default nothing is added. */
  readonly only_ascii?: string;
  /** A file was sent in place of a value. */
  readonly not_a_file: string;
  /** It is none of the `{options}`. */
  readonly one_of: string;

  /** It needs `{min}` characters. */
  readonly too_short: string | Plural;
  /** It may have `{max}` characters. */
  readonly too_long: string | Plural;
  /** It does not match the `{pattern}`, which means little to most people. */
  readonly pattern: string;
  /** It holds a broken character. */
  readonly unicode: string;
  /** It holds a control character. */
  readonly control_character: string;
  /** It holds a line break or a control character. */
  readonly one_line: string;

  /** It is less than `{min}`. */
  readonly too_small: string;
  /** It is more than `{max}`. */
  readonly too_big: string;
  /** It must be more than `{above}`. */
  readonly not_above: string;
  /** It must be less than `{below}`. */
  readonly not_below: string;
  /** It is too large or too long to be held exactly. */
  readonly inexact: string;
  /** As a JSON number it may have been rounded, so it must be sent as a string. */
  readonly rounded: string;
  /** It may have `{scale}` decimal places. */
  readonly scale: string | Plural;
  /** It may have `{max}` digits. */
  readonly too_many_digits: string | Plural;

  /** The calendar has no such day. */
  readonly no_such_date: string;
  /** It is before `{min}`, a date or a time. Word it so that nothing must agree with that value. */
  readonly too_early: string;
  /** It is after `{max}`, a date or a time. */
  readonly too_late: string;
  /** It must not be in the past. */
  readonly in_the_past: string;
  /** It must not be in the future. */
  readonly in_the_future: string;
  /** The first day of a month in a long date, where that is not "1". */
  readonly first_of_month?: string;
  /** The clocks skip this time in `{zone}`. */
  readonly skipped_time: string;
  /** This time happens twice in `{zone}`, so it needs an offset from UTC. */
  readonly repeated_time: string;

  /** The file is larger than `{maxBytes}`, which comes with its unit. */
  readonly file_too_big: string;
  /** The file is of none of the `{types}`, such as "image or PDF". */
  readonly file_type: string;
  /** The file's content is of none of the `{types}`. */
  readonly file_content: string;
  /** What people call these kinds of content, as words in a list. By default they are English. */
  readonly kinds?: Kinds;

  /** Exactly one of the `{fields}` must be given. */
  readonly exactly_one: string;
  /** At least one of the `{fields}` must be given. */
  readonly at_least_one: string;
  /** It needs `{min}` items. */
  readonly too_few: string | Plural;
  /** It may have `{max}` items. */
  readonly too_many: string | Plural;
  /** The item repeats an earlier one. */
  readonly duplicate: string;
  /** The key is refused, for a `{reason}` that is a sentence. */
  readonly bad_key: string;
  /** The key is reserved. */
  readonly forbidden_key: string;
  /** It fits no alternative, for the numbered `{reasons}`. */
  readonly no_match: string;
  /** The text is not valid JSON. */
  readonly embedded_json: string;
  /** A lookup found nothing. */
  readonly not_found: string;

  /** The request is not valid `{format}`, such as JSON. */
  readonly syntax: string;
  /** The same, at a `{line}` and `{column}`. */
  readonly syntax_at: string;
  /** A key is repeated at a `{line}` and `{column}`. */
  readonly repeated_key: string;
  /** Some bytes are not valid in the `{charset}`. */
  readonly bad_bytes: string;
  /** The body cannot be decompressed as `{encoding}`. */
  readonly bad_compression: string;
  /** The request ended early. */
  readonly cut_short: string;
  /** A PUT sent only a part of its content, with a Content-Range. */
  readonly partial_put?: string;
  /** The data does not have the expected structure. */
  readonly shape: string;
  /** The `{name}` of an input cannot be read. */
  readonly bad_name: string;
  /** The request's signature could not be verified. */
  readonly unverified: string;
  /** The request is past a limit that has no sentence below. It may state the `{limit}` and its `{value}`. */
  readonly limit: string;
  /** The request is larger than `{maxBytes}`, which comes with its unit. */
  readonly request_too_big?: string;
  /** The request has more than `{max}` files. */
  readonly too_many_files?: string | Plural;
  /** The request has more than `{max}` inputs. */
  readonly too_many_inputs?: string | Plural;
  /** The content is of none of the kinds that are `{accepted}`, such as "JSON or XML". */
  readonly media_type: string;
  /** The endpoint takes no body. */
  readonly no_body: string;
  /** The charset is not supported. */
  readonly charset: string;
  /** The `{header}` names none of the encodings that are `{accepted}`. */
  readonly encoding: string;

  /** A 401. */
  readonly unauthenticated: string;
  /** A 403. */
  readonly forbidden: string;
  /** A 404. */
  readonly no_route: string;
  /** A 405, with the methods that are `{allowed}`. */
  readonly wrong_method: string;
  /** A 500. */
  readonly failed: string;

  /** In a summary: a field's `{name}` and its `{sentence}`. */
  readonly named: string;
  /** What stands between the parts of a summary. */
  readonly separator: string;
  /** Ends a summary that leaves out `{count}` issues. */
  readonly more: string | Plural;
  /** Ends a summary if there were more issues than are reported. */
  readonly truncated: string;
  /** Puts a `{text}` in quotation marks. */
  readonly quoted: string;
}
