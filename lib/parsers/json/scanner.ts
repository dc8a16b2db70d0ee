import { requestErrors, type Position } from '../../errors/request-errors.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { Annotated } from '../annotated.js';
import { SAFE_DIGITS, wasRounded } from './number-literal.js';

type Key = string | number;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const WORD = /true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Reads JSON token by token, and throws at the first syntax error or repeated key.
 * In `parsed.data`, which JSON.parse made of the text, it annotates the numbers that were rounded,
 * and gives whether there were any.
 */
export function scanJson(text: string, maxDepth: number, parsed?: { data: unknown }): boolean {
  const scanner = new Scanner(text, maxDepth);
  scanner.value(parsed, 'data');
  if (scanner.next() !== undefined) scanner.fail('expected nothing after the value');
  return scanner.annotated;
}

class Scanner {
  annotated = false;
  private readonly path: Key[] = [];
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
  ) {}

  /** Skips space, and gives the character after it. */
  next(): string | undefined {
    for (; ; this.at++) {
      const character = this.text[this.at];
      const space = character === ' ' || character === '\n' || character === '\r';
      if (!space && character !== '\t') return character;
    }
  }

  fail(reason: string): never {
    const cause = this.at < this.text.length ? reason : 'the text ends too early';
    throw requestErrors.syntax('JSON', cause, this.position(this.at));
  }

  /** Reads the value that JSON.parse put under `key` of `holder`. */
  value(holder: object | undefined, key: Key): void {
    const first = this.next();
    if (first === '{') this.object(containerAt(holder, key));
    else if (first === '[') this.entries(']', containerAt(holder, key), (index) => index);
    else if (first === '"') this.string();
    else if (!this.skip(WORD)) this.number(holder, key);
  }

  private object(container: object | undefined): void {
    const keys = new Set<string>();
    this.entries('}', container, () => {
      if (this.next() !== '"') this.fail('expected a key in double quotes');
      const start = this.at;
      this.string();
      const spelled = this.text.slice(start, this.at);
      const key = spelled.includes('\\') ? String(JSON.parse(spelled)) : spelled.slice(1, -1);
      if (keys.has(key)) throw requestErrors.repeatedKey([...this.path, key], this.position(start));
      keys.add(key);
      if (!this.take(':')) this.fail('expected ":" after the key');
      return key;
    });
  }

  private entries(
    closer: string,
    container: object | undefined,
    readKey: (index: number) => Key,
  ): void {
    if (this.path.length >= this.maxDepth) throw requestErrors.limit('depth', this.maxDepth);
    this.at++;
    if (this.take(closer)) return;
    let index = 0;
    do {
      const key = readKey(index++);
      this.path.push(key);
      this.value(container, key);
      this.path.pop();
    } while (this.take(','));
    if (!this.take(closer)) this.fail(`expected "," or "${closer}"`);
  }

  private string(): void {
    this.at++;
    for (;;) {
      const code = this.text.charCodeAt(this.at);
      if (!(code >= 0x20)) this.fail('a line break or control character must be escaped');
      if (code !== 0x5c) this.at++;
      else if (!this.skip(ESCAPE)) this.fail('expected a valid escape after the backslash');
      if (code === 0x22) return;
    }
  }

  private number(holder: object | undefined, key: Key): void {
    const start = this.at;
    if (!this.skip(NUMBER)) this.fail('expected a value');
    const literal = this.text.slice(start, this.at);
    if (literal.length <= SAFE_DIGITS && !literal.includes('-', 1)) return;
    const value = Number(literal);
    if (holder === undefined || !wasRounded(literal, value)) return;
    if (!Object.hasOwn(holder, key) || (isList(holder) && key === 'length')) return;
    Reflect.set(holder, key, new Annotated(value, { kind: 'rounded', literal }));
    this.annotated = true;
  }

  private take(character: string): boolean {
    if (this.next() !== character) return false;
    this.at++;
    return true;
  }

  private skip(token: RegExp): boolean {
    token.lastIndex = this.at;
    if (!token.test(this.text)) return false;
    this.at = token.lastIndex;
    return true;
  }

  private position(offset: number): Position {
    let line = 1;
    let lineStart = 0;
    for (let at = 0; at < offset; at++) {
      if (this.text[at] !== '\n') continue;
      line++;
      lineStart = at + 1;
    }
    return { line, column: offset - lineStart + 1 };
  }
}

/** Under a key that turns out to be repeated, JSON.parse has put some other value. */
function containerAt(holder: object | undefined, key: Key): object | undefined {
  const value: unknown =
    holder && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
  return isList(value) || isPlainObject(value) ? value : undefined;
}
