import type { Description } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { holdsFile } from '../../description/walk.js';
import { sameData } from '../../seal/members.js';
import { isFile } from '../../support/built-ins.js';
import { toJsonText, valuesWithin } from '../../support/plain.js';
import { isFailed } from '../../validation/context.js';
import { readAsData, readAsForm } from './round-trip.js';
import { NOTHING, Unspellable, asEntry, type Spelling, type Spot } from './spelling.js';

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
  const isTakenByAnother = (read: typeof readAsData): boolean => {
    const taken = read(asEntry(field), best.data, spot.setting);
    return !isFailed(taken) && !sameData(taken, best.read);
  };
  if (hasFile && isFailed(best.read) && isTakenByAnother(readAsForm)) return NOTHING;
  // The stored value itself may be converted, as a driver's text is. Our spelling of it may not.
  if (!sameData(best.data, value) && isTakenByAnother(readAsData)) {
    if (hasFile) return NOTHING;
    throw new Unspellable(spot, 'would be taken by an earlier alternative when the form is saved');
  }
  return spot.inJson ? { data: best.data, pieces: [] } : spell(best.branch, value, spot);
}
