import { assertKnownOptions } from '../../errors/options.js';
import { builtInParser, type Parser, type ParserOptions } from '../parser.js';
import { parseJson } from './parse.js';

/** Reads RFC 8259 JSON, and refuses a repeated key. */
export function jsonParser(options: ParserOptions = {}): Parser {
  assertKnownOptions('jsonParser()', options, ['mediaTypes']);
  const { mediaTypes = ['application/json', '*/*+json'] } = options;
  return builtInParser(mediaTypes, false, {}, (body) => parseJson(body.text(), body.limits.depth));
}
