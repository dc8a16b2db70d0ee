import { inLanguage } from '../errors/by-language.js';
import {
  notesOf,
  type Literal,
  type Issue,
  type Params,
  type ShapeFacts,
} from '../errors/issue.js';
import { localeInfoOf } from '../errors/wording.js';
import { cachedFor } from '../support/bounded-cache.js';
import { isList } from '../support/plain.js';
import { inLocale } from './formats/number-locale.js';
import { localTime } from './formats/zone.js';

// An issue's params are for programs. These are the same values as a person is shown them.

type Options = readonly Literal[];

const BOUNDS = ['min', 'max', 'above', 'below'];

/** No message has room for more items of a list. */
export const MOST_LISTED = 150;

export function shownParams(issue: Issue): Params {
  return { ...labelledParams(issue, localeInfoOf([issue])?.language), ...typedBound(issue) };
}

/** A list may have thousands of options, and a request a hundred issues that name them. */
const labelledOptions = /* @__PURE__ */ cachedFor<Options, Map<string | undefined, Options>>(
  () => new Map(),
);

/** With the labels of the fields or options that they list. */
export function labelledParams(issue: Issue, language: string | undefined): Params {
  const { params } = issue;
  const notes = notesOf(issue);
  const { fields, options } = params;
  if (notes.fields && isList(fields)) {
    const labels = notes.fields.map(({ label }) => inLanguage(label, language));
    return { fields: fields.map((name, index) => labels[index] ?? name) };
  }
  const labels = notes.shape?.labels;
  if (!labels?.size || !isList(options)) return params;
  const known = labelledOptions(options);
  const labelled =
    known.get(language) ??
    options.map((one) => inLanguage(labels.get(String(one)), language) ?? one);
  known.set(language, labelled);
  return { options: labelled };
}

/** Its bound as text that its field would take, if it has one and its value was typed in. */
export function typedBound(issue: Issue): Record<string, string> {
  const { params } = issue;
  const notes = notesOf(issue);
  const { shape, converts = false, inForm = false } = notes;
  const name = BOUNDS.find((one) => one in params);
  if (shape === undefined || name === undefined || !(converts || inForm)) return {};
  return { [name]: typed(String(params[name]), name, shape, converts) };
}

/** A reason that was cut short must not end in part of a bound, which would be another value. */
export function withoutCutFigures(message: string): string {
  return message.replace(/-?\d[-+\d.,٫: TZe]{0,100}…/g, '…');
}

function typed(bound: string, name: string, shape: ShapeFacts, converts: boolean): string {
  const { kind, scale = kind === 'bigInteger' ? 0 : Infinity, zone } = shape;
  if (kind === 'date' || bound === 'now') return bound;
  if (kind === 'time') return bound.replace(/:00$/, '');
  if (kind === 'dateTime') {
    const local = zone && localTime(Date.parse(bound), zone);
    return local?.replace('T', ' ') ?? bound.replace('.000Z', 'Z');
  }
  if (kind === 'integer') return String((name === 'min' ? Math.ceil : Math.floor)(Number(bound)));
  // A bound may end in more zeros than its field takes.
  const [whole = '', fraction = ''] = bound.split('.');
  const digits = fraction.slice(0, scale);
  return inLocale(digits ? `${whole}.${digits}` : whole, converts ? shape.locale : undefined);
}
