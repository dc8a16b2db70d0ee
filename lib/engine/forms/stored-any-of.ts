import type { Description } from '../../description/description.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { parseJson } from '../../parsers/json/parse.js';
import { sameData } from '../../seal/members.js';
import { isFailed } from '../../validation/context.js';
import { bestAlternative, type Spell } from './best-alternative.js';
import { readAsData, readAsForm } from './round-trip.js';
import {
  NOTHING,
  Unspellable,
  asEntry,
  type Choice,
  type Spelling,
  type Spot,
} from './spelling.js';
import { jsonOf, typedPieces } from './stored-json.js';

export function spellAnyOf(field: Description, value: unknown, spot: Spot, spell: Spell): Spelling {
  const choice = remembered(field, value, spot, () => choose(field, value, spot, spell));
  if (choice === undefined) return NOTHING;
  const { data, branch } = choice;
  if (spot.inJson) return { data, pieces: [] };
  return branch ? spell(branch, value, spot) : { data, pieces: typedPieces(data, spot) };
}

/** Alternatives inside alternatives would otherwise spell one value exponentially often. */
function remembered(
  { shape }: Description,
  value: unknown,
  spot: Spot,
  make: () => Choice | undefined,
): Choice | undefined {
  const key = JSON.stringify([spot.path, spot.setting, spot.isUnusual === true]);
  const here = spot.choices.get(key) ?? [];
  spot.choices.set(key, here);
  let known = here.find((one) => one.shape === shape && Object.is(one.value, value));
  if (known === undefined) {
    // Until it is made, since embedded JSON may lead back to the same field at the same place.
    known = { shape, value, choice: undefined };
    here.push(known);
    try {
      known.choice = make();
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      known.choice = error;
    }
  }
  if (known.choice instanceof Unspellable) throw known.choice;
  return known.choice;
}

function choose(field: Description, value: unknown, spot: Spot, spell: Spell): Choice | undefined {
  const best = bestAlternative(field, value, spot, spell);
  if (best === undefined) return undefined;
  const { branch, meant, hasFile } = best;
  const entry = asEntry(field);
  const isAnother = (read: unknown): boolean => !isFailed(read) && !sameData(read, meant);
  if (hasFile && isFailed(meant) && isAnother(readAsForm(entry, best.data, spot.setting))) {
    return undefined;
  }
  const sent = afterJson(best.data);
  const taken = readAsData(entry, sent, spot.setting);
  if (!isFailed(meant) && !sameData(taken, meant)) {
    const { data } = spell(branch, value, { ...spot, inJson: true, isUnusual: !spot.isUnusual });
    if (sameData(readAsData(entry, afterJson(data), spot.setting), meant)) return { data };
  }
  // The stored value itself may be converted, as a driver's text is. Our spelling of it may not.
  if (sameData(sent, value) || !isAnother(taken)) return { data: best.data, branch };
  if (hasFile) return undefined;
  throw new Unspellable(spot, 'would be taken by an earlier alternative when the form is saved');
}

/** What a field is given for this data, once it has been sent as JSON. */
function afterJson(data: unknown): unknown {
  const parsed = orInputError(() => parseJson(jsonOf(data), Infinity));
  return data === undefined || parsed instanceof InputError ? data : parsed.data;
}
