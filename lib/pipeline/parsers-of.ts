import { placesOf } from '../binding/placement.js';
import { planOf, type Plan } from '../binding/plan.js';
import type { ShapeOf } from '../description/description.js';
import { BUILT_IN_PARSERS } from '../parsers/choose.js';
import { fileParserFor } from '../parsers/file-parser.js';
import { isBuiltIn, type Parser } from '../parsers/parser.js';
import type { Spec } from './spec.js';

/** The parsers that adapters and the engine choose from. */
export function parsersOf(spec: Spec): readonly Parser[] {
  return withFileParser(planOf(spec), spec.parsers ?? BUILT_IN_PARSERS);
}

/** The file that a spec takes as the whole body, if any. */
export function documentFileOf({ shape }: Plan): ShapeOf<'file'> | undefined {
  const whole = shape.members.find(({ field }) =>
    field.sources?.some(({ source }) => source === 'document'),
  );
  return whole?.field.shape.kind === 'file' ? whole.field.shape : undefined;
}

export function withFileParser(plan: Plan, parsers: readonly Parser[]): readonly Parser[] {
  const file = documentFileOf(plan);
  if (file === undefined) return parsers;
  const hasMembers = plan.shape.members.some((member) =>
    placesOf(plan, member, plan.route?.method).some(({ source }) => source === 'body'),
  );
  // With no other field in the body, a file of JSON is a file too.
  const others = hasMembers ? parsers : parsers.filter((parser) => !isBuiltIn(parser));
  const mediaTypes = file.types.length > 0 ? file.types : ['*/*'];
  return [
    ...others,
    fileParserFor(mediaTypes, (mediaType) => file.matcher.mayTake(mediaType, false)),
  ];
}
