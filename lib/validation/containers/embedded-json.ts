import type { Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import { InputError } from '../../errors/input-error.js';
import { requestErrors } from '../../errors/request-errors.js';
import { textOfUpload } from '../../parsers/files.js';
import type { Tree } from '../../parsers/tree.js';
import type { Build, ValidationContext } from '../context.js';
import { inDialect } from '../mode.js';
import { mismatch } from '../scalars/mismatch.js';

interface Embedding {
  depth: number;
  /** Inside `anyOf`, each text is parsed once, so that its values are known again. */
  parsed: Map<string, Tree> | undefined;
}

const JSON_TEXT: Expectation = { name: 'json', expected: 'text that holds JSON' };

const newEmbedding = (): Embedding => ({ depth: 0, parsed: undefined });

export function isEmbedded(context: ValidationContext): boolean {
  return context.state(newEmbedding).depth > 0;
}

export const embeddedJsonValidator: Build<'embeddedJson'> = (shape, mode, prepare) => {
  const validate = prepare(shape.inner, inDialect(mode, 'json'));
  return (value, context) => {
    const embedding = context.state(newEmbedding);
    let parsed: Tree;
    try {
      const text = typeof value === 'string' ? value : textOfUpload(value, context.limits.bytes);
      if (text === undefined) return mismatch(value, JSON_TEXT, mode, context);
      const { depth } = context.limits;
      if (embedding.depth >= depth) throw requestErrors.limit('depth', depth);
      parsed = embedding.parsed?.get(text) ?? shape.parse(text, depth);
      if (mode.open) (embedding.parsed ??= new Map()).set(text, parsed);
    } catch (error) {
      if (!(error instanceof InputError) || error.code === 'limit') throw error;
      return context.fail(issues.embeddedJson(error.message));
    }
    embedding.depth++;
    const result = validate(parsed.data, context);
    embedding.depth--;
    return result;
  };
};
