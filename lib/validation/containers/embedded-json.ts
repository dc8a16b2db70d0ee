import type { ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import { InputError } from '../../errors/input-error.js';
import { refusals } from '../../errors/request-faults.js';
import { textOfUpload } from '../../parsers/files.js';
import { parseJson } from '../../parsers/json/parse.js';
import type { Tree } from '../../parsers/tree.js';
import { inDialect, type Mode } from '../mode.js';
import type { Prepare, Reader, Reading } from '../reading.js';
import { mismatch } from '../scalars/mismatch.js';

interface Embedding {
  depth: number;
  /** Inside `anyOf`, each text is parsed once, so that its values are known again. */
  parsed: Map<string, Tree> | undefined;
}

const newEmbedding = (): Embedding => ({ depth: 0, parsed: undefined });

export function isEmbedded(reading: Reading): boolean {
  return reading.note(newEmbedding).depth > 0;
}

export function embeddedJsonReader(
  shape: ShapeOf<'embeddedJson'>,
  mode: Mode,
  prepare: Prepare,
): Reader {
  const read = prepare(shape.inner, inDialect(mode, 'json'));
  return (value, reading) => {
    const embedding = reading.note(newEmbedding);
    let parsed: Tree;
    try {
      const text = typeof value === 'string' ? value : textOfUpload(value, reading.limits.bytes);
      if (text === undefined) return mismatch(value, 'text that holds JSON', mode, reading);
      const { depth } = reading.limits;
      if (embedding.depth >= depth) throw refusals.limit('depth', depth);
      parsed = embedding.parsed?.get(text) ?? parseJson(text, depth);
      if (mode.open) (embedding.parsed ??= new Map()).set(text, parsed);
    } catch (error) {
      if (!(error instanceof InputError) || error.code === 'limit') throw error;
      return reading.refuse(faults.embeddedJson(error.message));
    }
    embedding.depth++;
    const result = read(parsed.data, reading);
    embedding.depth--;
    return result;
  };
}
