import {
  labelledParams,
  shownParams,
  typedBound,
  withoutCutFigures,
} from '../description/shown-params.js';
import { inLanguage } from '../errors/by-language.js';
import { LONGEST_REASON } from '../errors/field-issues.js';
import {
  notesOf,
  type Messages,
  type Issue,
  type Params,
  type LocaleInfo,
} from '../errors/issue.js';
import { dotted, printable, shorten } from '../errors/names.js';
import { LOCALE_INFO, isAboutField, labelOf, localeInfoOf } from '../errors/wording.js';
import { once } from '../support/bounded-cache.js';
import {
  CODES,
  EXAMPLES,
  LIMITS,
  timeWithOffset,
  sentenceFor,
  type SentenceName,
} from './sentence-for.js';
import type { Sentences } from './sentences.js';
import { valueWriter } from './values.js';

const FRACTION = /\P{Nd}\p{Nd}+$/u;

/**
 * Makes a locale, which fits wherever `messages` do. `language` is a tag such as `sv` or `pt-PT`,
 * by which `Intl` writes its plurals, numbers, dates and lists.
 */
export function defineLocale(language: string, sentences: Sentences): Messages {
  const plurals = once(() => new Intl.PluralRules(language));
  const write = valueWriter(language, sentences);

  /** `texts` go in as they are, and `params` as the language writes them. */
  const say = (
    name: SentenceName,
    params: Params = {},
    texts: Record<string, string> = {},
    zone?: string,
  ): string => {
    const sentence = sentences[name] ?? '{sentence}';
    const count = Number(Object.values(params)[0]);
    const form =
      typeof sentence === 'string'
        ? sentence
        : (sentence[plurals().select(count)] ?? sentence.other);
    return form.replace(/\{(\w+)\}/g, (placeholder, key: string) => {
      const value = params[key];
      return texts[key] ?? (value === undefined ? placeholder : write(key, value, zone));
    });
  };

  /** An app may list a locale under another tag, such as `pt-BR`, and give its labels by that. */
  const languageOf = (issue: Issue): string => localeInfoOf([issue])?.language ?? language;

  const withSubject = (issue: Issue): string => {
    const name = labelOf(issue) ?? nameInside(issue, languageOf(issue)) ?? dotted(issue.path);
    const isNamed = isAboutField(issue) && name !== '';
    return isNamed ? say('named', {}, { name, sentence: issue.message }) : issue.message;
  };

  const withExample = (sentence: string, example: string | undefined): string =>
    example === undefined ? sentence : say('for_example', {}, { sentence, example });

  const expected = (issue: Issue): string => {
    const { message } = issue;
    const notes = notesOf(issue);
    if (notes.expectation === undefined) return notes.original ?? message;
    const { name, example = EXAMPLES[name], isWhole } = notes.expectation;
    if (!isWhole) return withExample(sentences.expected[name], example);
    return withExample(sentences.expected.integer, example?.replace(FRACTION, ''));
  };

  const word = (issue: Issue): string => {
    const { text, name, causes = [], shape } = notesOf(issue);
    if (text !== undefined) return issue.message;
    const sentence = sentenceFor(issue);
    if (sentence === undefined) return expected(issue);
    const { scale, limit, value = 0 } = issue.params;
    if (sentence === 'scale' && scale === 0) return sentences.expected.integer;
    const ofLimit = sentence === 'limit' ? LIMITS.get(limit) : undefined;
    if (ofLimit && sentences[ofLimit]) return say(ofLimit, { max: value, maxBytes: value });
    const reasons = causes
      .map((cause) => (cause.path.length > 0 ? withSubject(cause) : cause.message))
      .map((reason) => withoutCutFigures(shorten(reason, LONGEST_REASON)));
    const texts = {
      ...typedBound(issue),
      sentence: expected(issue),
      reason: reasons.join(sentences.separator),
      reasons: reasons.map((reason, index) => `(${index + 1}) ${reason}`).join(sentences.separator),
    };
    const params = name === undefined ? labelledParams(issue, languageOf(issue)) : { name };
    const said = say(sentence, params, texts, shape?.zone?.name);
    return sentence === 'repeated_time' ? withExample(said, timeWithOffset(issue)) : said;
  };

  const summary: LocaleInfo['summary'] = (shown, count, truncated) =>
    shown
      .map(withSubject)
      .concat(count > 0 ? say('more', { count }) : [], truncated ? say('truncated') : [])
      .join(sentences.separator);

  const catalogue: Messages & { readonly [LOCALE_INFO]: LocaleInfo } = {
    ...Object.fromEntries(CODES.map((code) => [code, word])),
    [LOCALE_INFO]: { language, word, params: shownParams, summary, say },
  };
  return Object.freeze(catalogue);
}

/** For a field with no label: the nearest one around it, with its rows and keys, as in "Lines (2, count)". */
function nameInside(issue: Issue, language: string): string | undefined {
  const { path } = issue;
  const notes = notesOf(issue);
  if (notes.outer === undefined) return undefined;
  const start = path.length - notes.outer.path.length;
  const keys = path.flatMap((key, index) => {
    if (typeof key === 'number') return String(key + 1);
    return index < start ? [] : printable(key);
  });
  return `${inLanguage(notes.outer.label, language) ?? ''} (${keys.join(', ')})`;
}
