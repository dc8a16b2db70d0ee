import type { Description } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { holdsFile } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { parseJson } from '../../parsers/json/parse.js';
import { sameData } from '../../seal/members.js';
import { isFile } from '../../support/built-ins.js';
import { toJsonText, valuesWithin } from '../../support/plain.js';
import { isFailed } from '../../validation/context.js';
import { readAsData, readAsForm } from './round-trip.js';
import { NOTHING, Unspellable, asEntry, type Spelling, type Spot } from './spelling.js';
import { jsonOf, typedPieces } from './stored-json.js';

type Spell = (field: Description, value: unknown, spot: Spot) => Spelling;

/** The alternative that gives the value itself, or else the one that keeps most and converts least. */
export function spellAnyOf(field: Description, value: unknown, spot: Spot, spell: Spell): Spelling {
  const failures: Unspellable[] = [];
  const hasFile = holdsFile(field) && valuesWithin(value).some(isFile);
  // Since files are left out, an alternative that has none might seem to fit better.
  const branches = childrenOf(field.shape).filter((branch) => !hasFile || holdsFile(branch));
  const tried = branches.flatMap((branch) => {
    try {
      const { data } = spell(branch, value, { ...spot, inJson: true });
      const read = readAsData(asEntry(branch), data, spot.setting);
      const fits = Number(!isFailed(read)) + Number(sameData(read, value));
      return { branch, data, read, fits, size: toJsonText(data ?? null).length };
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      failures.push(error);
      return [];
    }
  });
  const [best] = tried.sort(
    (a, b) =>
      b.fits - a.fits || Number(b.data === value) - Number(a.data === value) || b.size - a.size,
  );
  const failure = failures.find((one) => !best || one.isHiddenBy(best.data, spot));
  if (failure) throw failure;
  if (best === undefined) return NOTHING;
  const isTakenByAnother = (data: unknown, read = readAsData): boolean => {
    const taken = read(asEntry(field), data, spot.setting);
    return !isFailed(taken) && !sameData(taken, best.read);
  };
  if (hasFile && isFailed(best.read) && isTakenByAnother(best.data, readAsForm)) return NOTHING;
  const sent = afterJson(best.data);
  if (!spot.asNumbers && isTakenByAnother(sent)) {
    const { data } = spell(best.branch, value, { ...spot, inJson: true, asNumbers: true });
    if (sameData(readAsData(asEntry(field), afterJson(data), spot.setting), best.read)) {
      return { data, pieces: typedPieces(data, spot) };
    }
  }
  // Outside JSON, a Date may have a text of its own, which is read back later.
  const data = spot.inJson ? sent : best.data;
  // The stored value itself may be converted, as a driver's text is. Our spelling of it may not.
  if (!sameData(data, value) && isTakenByAnother(data)) {
    if (hasFile) return NOTHING;
    throw new Unspellable(spot, 'would be taken by an earlier alternative when the form is saved');
  }
  return spot.inJson ? { data: best.data, pieces: [] } : spell(best.branch, value, spot);
}

/** What a field is given for this data, once it has been sent as JSON. */
function afterJson(data: unknown): unknown {
  const parsed = orInputError(() => parseJson(jsonOf(data), Infinity));
  return data === undefined || parsed instanceof InputError ? data : parsed.data;
}
