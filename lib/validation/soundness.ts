import type { Description } from '../description/description.js';
import { childrenOf, fieldsWithin, solidShape } from '../description/walk.js';
import { dotted } from '../errors/names.js';
import { assertOption } from '../errors/options.js';
import { SpecError } from '../errors/programmer-errors.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { defaultReader } from './absent.js';
import { TYPED } from './mode.js';
import { prepare } from './prepare.js';
import { Reading } from './reading.js';

const soundDefaults = new WeakSet<Description>();

/** The checks that must wait until every `lazy()` can be resolved. */
export function inspectFields(fields: readonly Description[]): {
  hasLookups: boolean;
  readsFiles: boolean;
} {
  const all = fieldsWithin(fields);
  for (const field of all) {
    solidShape(field);
    assertOption(
      childrenOf(field.shape).every((child) => child.sources === undefined),
      '.from() belongs on a field of the spec itself, not on one inside an object or list',
    );
  }
  all.forEach(assertSoundDefault);
  return {
    hasLookups: all.some((field) => field.steps.some((step) => step.kind === 'lookup')),
    readsFiles: all.some(
      ({ shape }) => shape.kind === 'embeddedJson' || (shape.kind === 'file' && shape.sniff),
    ),
  };
}

function assertSoundDefault(field: Description): void {
  if (field.fallback === undefined || soundDefaults.has(field)) return;
  const reading = new Reading(DEFAULT_LIMITS);
  defaultReader(field, field.fallback, TYPED, prepare)(undefined, reading);
  const [finding] = reading.findings;
  if (finding) {
    const subject = finding.path.length > 0 ? dotted(finding.path) : 'it';
    throw new SpecError(`A default is refused by its own field: ${subject} ${finding.message}`);
  }
  soundDefaults.add(field);
}
