import type { Values } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import { faults } from '../errors/field-faults.js';
import type { Source } from '../errors/issue.js';
import { closestName } from '../errors/suggest.js';
import { isPlainObject } from '../support/plain.js';
import type { Reading } from '../validation/reading.js';
import { isLayout } from '../validation/unknown-keys.js';
import { placesFor } from './locate.js';
import type { Plan } from './plan.js';
import type { Submission } from './sources.js';

interface Slot {
  readonly source: Source | 'document';
  readonly name: string;
}

/** Reports the keys of the body, query and arguments that no field takes from there. */
export function reportUnexpected(plan: Plan, submission: Submission, reading: Reading): void {
  if (plan.table.unknown === 'ignore') return;
  const { body, sources, byName } = submission;
  const slots = clientSlots(plan, submission);
  const takesDocument = slots.some(({ source }) => source === 'document');
  const report = (source: Source, data: Values, formatName?: string): void => {
    const names = slots.filter((slot) => slot.source === source).map((slot) => slot.name);
    for (const key of Object.keys(data)) {
      if (reading.full) return;
      if (names.includes(key) || key === formatName || isIgnored(plan, key)) continue;
      if (isLayout(data, key, reading)) continue;
      const belongs = slots.find((slot) => slot.name === key)?.source;
      const fault =
        belongs && belongs !== 'document'
          ? faults.misplaced(belongs)
          : faults.unexpected(closestName(key, names));
      reading.refuse(fault, 'unexpected', [key]);
    }
  };
  reading.enter('body', body);
  if (isPlainObject(body.data) && !takesDocument) report('body', body.data, body.formatName);
  const source = byName ? 'arguments' : 'query';
  reading.enter(source, { dialect: 'text', rounded: undefined });
  report(source, (byName ? byName.arguments : sources.query) ?? {});
}

export function isIgnored({ table }: Plan, key: string): boolean {
  return table.allowed.has(key) && !table.names.includes(key);
}

export function clientSlots(plan: Plan, submission: Submission): Slot[] {
  return plan.table.members.flatMap((member): Slot[] => {
    const { name } = member;
    const places = placesFor(plan, member, submission).filter(
      ({ source }) => !isServerSource(source),
    );
    if (!submission.byName) return places.map((place) => ({ ...place, name: place.name ?? name }));
    return places.length === 0
      ? []
      : [
          { source: 'body', name },
          { source: 'arguments', name },
        ];
  });
}
