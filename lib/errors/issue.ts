import { inLanguage, type ByLanguage } from './by-language.js';
import type { Expectation } from './expectations.js';

/** Where a value came from, or was expected. */
export type Source =
  'body' | 'query' | 'path' | 'header' | 'cookie' | 'env' | 'context' | 'ip' | 'user' | 'arguments';

export type FieldIssueKind = 'missing' | 'invalid' | 'unexpected';
export type RequestIssueKind = 'parse' | 'format' | 'unverified' | 'limit' | 'unsupported';

export type Path = readonly (string | number)[];
export type Literal = string | number | boolean | null;
export type Params = Readonly<Record<string, Literal | readonly Literal[]>>;

/** What is wrong, apart from where. */
export interface IssueDetail {
  /** A stable name for the issue, such as `too_short`. */
  readonly code: string;
  /** For a field, it follows the field's name: "must be at least 13". */
  readonly message: string;
  /** The figures in the message, such as `{ min: 13 }`. Never the submitted value. */
  readonly params: Params;
}

/** One thing that is wrong with a request. */
export interface Issue extends IssueDetail {
  /** `missing`, `invalid` or `unexpected`; or the error's code when the request as a whole was refused. */
  readonly kind: FieldIssueKind | RequestIssueKind;
  /** The names and positions that lead to the value, as the sender spelled them. */
  readonly path: Path;
  /** Where the value was sent, or should have been: the body, the query and so on. */
  readonly source: Source;
}

export type Message = string | ((issue: Issue) => string);

/** Messages by issue code. In a string, `{min}` stands for that entry of the issue's `params`. */
export type Messages = Readonly<Record<string, Message>>;

/** The same, where each may also be given by language. */
export type MessagesByLanguage = Readonly<Record<string, ByLanguage<Message>>>;

export type StatusSentence =
  'unauthenticated' | 'forbidden' | 'no_route' | 'wrong_method' | 'failed';

/** What a catalogue knows beside its messages. */
export interface LocaleInfo {
  readonly language: string;
  /** Whether it was chosen for a request, from among an app's `languages`. */
  readonly isChosen?: boolean;
  /** Whether that choice is not English, so that no other messages may replace it. */
  readonly isFinal?: boolean;
  /** Gives a locale's own sentence for an issue. */
  readonly word?: (issue: Issue) => string;
  /** Gives what `{min}` and the like stand for in the app's own messages. */
  readonly params?: (issue: Issue) => Params;
  readonly summary?: (shown: readonly Issue[], more: number, truncated: boolean) => string;
  readonly say?: (sentence: StatusSentence, params?: Params) => string;
}

/** The nearest label around a field that has none, and the way from there to the field. */
export interface OuterLabel {
  readonly label: ByLanguage;
  readonly path: Path;
}

/** As much of a field's shape as it takes to write its bounds and options for a person. */
export interface ShapeFacts {
  readonly kind: string;
  readonly scale?: number | undefined;
  readonly locale?: { readonly point: string } | undefined;
  readonly zone?: Clocks | undefined;
  readonly labels?: ReadonlyMap<string, ByLanguage | undefined> | undefined;
}

/** Those of one time zone. */
export interface Clocks {
  readonly name: string;
  /** Milliseconds ahead of UTC. */
  readonly offsetAt: (instant: number) => number;
  /** The instants at which they show this time: none, one or two. */
  readonly instantsAt: (clockAsUtc: number) => number[];
}

/** What it takes, beside its code and params, to say an issue in another language. */
export interface Notes {
  /** Which sentence it is, where one code has several. */
  readonly phrase?:
    | 'json_as_form'
    | 'lost_plus'
    | 'only_ascii'
    | 'not_a_file'
    | 'one_line'
    | 'not_as_in_path'
    | 'invalid'
    | undefined;
  readonly expectation?: Expectation;
  /** The submitted name that it is about. */
  readonly name?: string;
  /** The issues that it gives as its reasons. */
  readonly causes?: readonly Issue[] | undefined;
  /** Its message, if the app wrote that. */
  readonly text?: ByLanguage;
  /** Those of its own field, if they have one for it. */
  readonly messages?: MessagesByLanguage | undefined;
  readonly label?: ByLanguage | undefined;
  readonly outer?: OuterLabel | undefined;
  /** The field whose bound or options it states. */
  readonly shape?: ShapeFacts | undefined;
  /** Whether that field was reading text, and not typed data. */
  readonly converts?: boolean;
  /** The fields that a rule names. */
  readonly fields?: readonly { readonly label: ByLanguage | undefined }[] | undefined;
  /** The code that a rule would have, if the app had not given it another. */
  readonly usualCode?: string;
  /** Whether it is shown beside an input of a form. */
  readonly inForm?: boolean;
  /** Its message before anything reworded it. */
  readonly original?: string;
  /** The messages of the language that it was put in. */
  readonly catalogue?: MessagesByLanguage | undefined;
}

export interface Detail extends IssueDetail {
  readonly notes?: Notes | undefined;
}

/** Not enumerable, so that an issue is plain data to those who compare or log it. */
const NOTES = Symbol('notes');

export function noted(issue: Issue, notes: Notes | undefined): Issue {
  return notes ? Object.defineProperty(issue, NOTES, { value: notes }) : issue;
}

export function notesOf(issue: Issue & { readonly [NOTES]?: Notes }): Notes {
  return issue[NOTES] ?? NO_NOTES;
}

const NO_NOTES: Notes = {};

const NO_PARAMS: Params = Object.freeze({});

/** Marks what a container reports about itself at one of its keys, such as a repeated item. */
export function atKey(detail: Detail): Detail & { readonly isAtKey: true } {
  return { ...detail, isAtKey: true };
}

export function detailOf(code: string, message: string, params = NO_PARAMS, notes?: Notes): Detail {
  return { code, message, params, notes };
}

/** With a message that the app wrote, which no locale replaces. */
export function ownDetail(code: string, text: ByLanguage, params?: Params): Detail {
  return detailOf(code, inLanguage(text) ?? '', params, { text });
}
