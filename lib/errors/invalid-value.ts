import { inLanguage, type ByLanguage } from './by-language.js';
import { ownDetail, type Detail } from './issue.js';
import { printable } from './names.js';

/** The issue that an InvalidValue stands for. */
export let refusalOf: (error: InvalidValue) => Detail;

/**
 * Thrown by a check, map, lookup, rule, constructor or custom parser to refuse what it was given.
 * The sender sees the message.
 */
export class InvalidValue extends Error {
  override readonly name = 'InvalidValue';
  /** Becomes the issue's `code`. */
  readonly code: string;

  readonly #byLanguage: Readonly<Record<string, string>> | undefined;

  static {
    refusalOf = (error) => {
      const texts = Object.entries(error.#byLanguage ?? { en: error.message });
      const shown = texts.map(([language, text]) => [language, printable(text)] as const);
      return ownDetail(error.code, Object.fromEntries(shown));
    };
  }

  constructor(message: ByLanguage, code = 'custom') {
    super(inLanguage(message));
    this.code = code;
    this.#byLanguage = typeof message === 'object' ? message : undefined;
  }
}
