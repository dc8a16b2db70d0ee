import { placesOf, type Outline } from '../binding/outline.js';
import { planOf } from '../binding/plan.js';
import type { ShapeOf } from '../description/description.js';
import { assertOption } from '../errors/options.js';
import { BUILT_IN_PARSERS } from '../parsers/choose.js';
import { fileParser } from '../parsers/file-parser.js';
import { assertParser, builtInParsers, type Parser } from '../parsers/parser.js';
import { isList } from '../support/plain.js';
import type { Spec } from './spec.js';

/** The parsers that adapters and the engine choose from. */
export function parsersOf(spec: Spec, plan: Outline = planOf(spec)): readonly Parser[] {
  const { parsers = BUILT_IN_PARSERS } = spec;
  assertOption(isList(parsers), '"parsers" must be a list, such as [jsonParser()]');
  if (parsers !== BUILT_IN_PARSERS) parsers.forEach(assertParser);
  return withFileParser(plan, parsers);
}

/** The file that a spec takes as the whole body, if any. */
export function documentFileOf({ table }: Outline): ShapeOf<'file'> | undefined {
  const whole = table.members.find(({ field }) =>
    field.sources?.some(({ source }) => source === 'document'),
  );
  return whole?.field.shape.kind === 'file' ? whole.field.shape : undefined;
}

export function withFileParser(plan: Outline, parsers: readonly Parser[]): readonly Parser[] {
  const file = documentFileOf(plan);
  if (file === undefined) return parsers;
  const hasMembers = plan.table.members.some((member) =>
    placesOf(plan, member, plan.route?.method).some(({ source }) => source === 'body'),
  );
  // With no other field in the body, a file of JSON is a file too.
  const others = hasMembers ? parsers : parsers.filter((parser) => !builtInParsers.has(parser));
  return [...others, fileParser(file.types.length > 0 ? { mediaTypes: file.types } : {})];
}
