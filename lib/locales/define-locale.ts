import { LONGEST_REASON } from '../errors/field-issues.js';
import {
  NOTES,
  type Issue,
  type Messages,
  type NotedIssue,
  type Params,
  type LocaleInfo,
} from '../errors/issue.js';
import { dotted, shorten } from '../errors/names.js';
import { LOCALE_INFO, isAboutField, labelOf } from '../errors/wording.js';
import { once } from '../support/bounded-cache.js';
import { CODES, EXAMPLES, sentenceFor, type SentenceName } from './sentence-for.js';
import type { Sentences } from './sentences.js';
import { valueWriter } from './values.js';

/**
 * Makes a locale, which fits wherever `messages` do. `language` is a tag such as `sv` or `pt-PT`,
 * by which `Intl` writes its plurals, numbers, dates and lists.
 */
export function defineLocale(language: string, sentences: Sentences): Messages {
  const plurals = once(() => new Intl.PluralRules(language));
  const write = valueWriter(language, sentences.quoted);

  /** `texts` go in as they are, and `params` as the language writes them. */
  const say = (
    name: SentenceName,
    params: Params = {},
    texts: Record<string, string> = {},
  ): string => {
    const sentence = sentences[name] ?? '{sentence}';
    const count = Number(Object.values(params)[0]);
    const form =
      typeof sentence === 'string'
        ? sentence
        : (sentence[plurals().select(count)] ?? sentence.other);
    return form.replace(/\{(\w+)\}/g, (placeholder, key: string) => {
      const value = params[key];
      return texts[key] ?? (value === undefined ? placeholder : write(key, value));
    });
  };

  const withSubject = (issue: Issue): string => {
    const name = labelOf(issue) ?? dotted(issue.path);
    const isNamed = isAboutField(issue) && name !== '';
    return isNamed ? say('named', {}, { name, sentence: issue.message }) : issue.message;
  };

  const expected = ({ message, [NOTES]: notes }: NotedIssue): string => {
    if (notes?.expectation === undefined) return notes?.original ?? message;
    const { name, example = EXAMPLES[name] } = notes.expectation;
    const sentence = sentences.expected[name];
    return example === undefined ? sentence : say('for_example', {}, { sentence, example });
  };

  const word = (issue: NotedIssue): string => {
    const { text, name, causes = [] } = issue[NOTES] ?? {};
    if (text !== undefined) return issue.message;
    const sentence = sentenceFor(issue);
    if (sentence === undefined) return expected(issue);
    const reasons = causes.map((cause) =>
      shorten(cause.path.length > 0 ? withSubject(cause) : cause.message, LONGEST_REASON),
    );
    return say(sentence, name === undefined ? issue.params : { name }, {
      sentence: expected(issue),
      reason: reasons.join(sentences.separator),
      reasons: reasons.map((reason, index) => `(${index + 1}) ${reason}`).join(sentences.separator),
    });
  };

  const summary: LocaleInfo['summary'] = (shown, count, truncated) =>
    shown
      .map(withSubject)
      .concat(count > 0 ? say('more', { count }) : [], truncated ? say('truncated') : [])
      .join(sentences.separator);

  const catalogue: Messages & { readonly [LOCALE_INFO]: LocaleInfo } = {
    ...Object.fromEntries(CODES.map((code) => [code, word])),
    [LOCALE_INFO]: { language, word, summary, say },
  };
  return Object.freeze(catalogue);
}
