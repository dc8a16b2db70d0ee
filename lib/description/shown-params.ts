import { inLanguage } from '../errors/by-language.js';
import { NOTES, type NotedIssue, type Params, type ShapeFacts } from '../errors/issue.js';
import { isList } from '../support/plain.js';
import { inLocale } from './formats/number-locale.js';
import { localTime } from './formats/zone.js';

// An issue's params are for programs. These are the same values as a person is shown them.

/** With the labels of the fields or options that they list. */
export function labelledParams(
  { params, [NOTES]: notes = {} }: NotedIssue,
  language: string | undefined,
): Params {
  const { fields, options } = params;
  if (notes.fields && isList(fields)) {
    const labels = notes.fields.map(({ label }) => inLanguage(label, language));
    return { fields: fields.map((name, index) => labels[index] ?? name) };
  }
  const labels = notes.shape?.labels;
  if (!labels?.size || !isList(options)) return params;
  return { options: options.map((one) => inLanguage(labels.get(String(one)), language) ?? one) };
}

/** Its bound, if it has one, as text that its field would take. */
export function typedBound({ params, [NOTES]: notes = {} }: NotedIssue): Record<string, string> {
  const { shape, converts = false } = notes;
  const [[name, bound] = []] = Object.entries(params);
  if (shape === undefined || name === undefined || isList(bound)) return {};
  return { [name]: typed(String(bound), name, shape, converts) };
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
