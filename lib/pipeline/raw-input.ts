import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { InputError, withStack } from '../errors/input-error.js';
import { assertOption } from '../errors/options.js';
import { requestErrors } from '../errors/request-errors.js';
import { Body } from '../parsers/body.js';
import { BUILT_IN_PARSERS, findParser, noParserFor, sizeLimitOf } from '../parsers/choose.js';
import { isEmptyFile } from '../parsers/file-parser.js';
import { resolveLimits, type Limits } from '../parsers/limits.js';
import { assertParser, runParser, type Parser } from '../parsers/parser.js';
import { NOTHING, tree, type Tree } from '../parsers/tree.js';
import { parsedInput, type ParsedInput } from './parsed-input.js';

export interface RawInputOptions {
  /** The Content-Type header. */
  readonly contentType?: string | null | undefined;
  readonly limits?: Partial<Limits> | undefined;
}

/**
 * A request's body, not yet read.
 *
 * @example
 * const input = new RawInput(bytes, { contentType }).parse().validate(spec);
 */
export class RawInput {
  readonly #body: Body;

  /** A string is already decoded, so no charset applies to it. */
  constructor(body: Uint8Array | string, options?: RawInputOptions) {
    assertOption(
      typeof body === 'string' || ArrayBuffer.isView(body),
      'RawInput takes a Uint8Array or a string; for parsed data, use ParsedInput.from()',
    );
    const contentType = options?.contentType ?? undefined;
    this.#body = new Body(body, contentType, resolveLimits(options?.limits));
  }

  /** The exact bytes, for checking a signature. A string gives its UTF-8. */
  get bytes(): Uint8Array {
    return this.#body.bytes;
  }

  /** Reads the body with the given parser, or the built-in one for its content type. */
  parse(parser?: Parser): ParsedInput {
    try {
      return parsed(this.#body, parser);
    } catch (error) {
      throw error instanceof InputError ? withStack(error) : error;
    }
  }

  /** As `parse`, but gives the InputError on the left. */
  tryParse(parser?: Parser): Either<InputError, ParsedInput> {
    try {
      return right(parsed(this.#body, parser));
    } catch (error) {
      if (error instanceof InputError) return left(error);
      throw error;
    }
  }
}

function parsed(body: Body, parser: Parser | undefined): ParsedInput {
  if (parser !== undefined) assertParser(parser);
  return parsedInput(parseBody(body, BUILT_IN_PARSERS, parser), body.limits);
}

export function parseBody(body: Body, parsers: readonly Parser[], chosen?: Parser): Tree {
  const { mediaType } = body.type;
  if (!chosen && mediaType === '' && body.content.length === 0) return NOTHING;
  const parser = chosen ?? findParser(mediaType, parsers);
  if (body.content.length === 0 && !isEmptyFile(parser, mediaType)) {
    return tree(undefined, parser?.textual ? 'text' : 'typed');
  }
  if (parser === undefined) throw noParserFor(mediaType, parsers);
  const { limits } = body;
  // Most bodies are within both limits, and need not be told which applies.
  if (body.isLargerThan(Math.min(limits.bytes, limits.multipartBytes))) {
    const limit = sizeLimitOf(mediaType, parser);
    if (body.isLargerThan(limits[limit])) throw requestErrors.limit(limit, limits[limit]);
  }
  return runParser(parser, body);
}
