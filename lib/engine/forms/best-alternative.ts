import { fieldUnder } from '../../description/descent.js';
import { describing, type Description } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { alternativesOf, holdsFile } from '../../description/walk.js';
import { propertyOf, sameData } from '../../seal/members.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject, valuesIn, valuesWithin } from '../../support/plain.js';
import { isFailed } from '../../validation/context.js';
import { isOnlyOutOfBounds, readAsData } from './round-trip.js';
import { Unspellable, asEntry, type Spelling, type Spot } from './spelling.js';

export type Spell = (field: Description, value: unknown, spot: Spot) => Spelling;

interface Alternative {
  readonly branch: Description;
  /** The stored value as the branch would be sent it. */
  readonly data: unknown;
  /** What the branch makes of that, or FAILED. */
  readonly meant: unknown;
  /** Whether the stored value has a file, which that data leaves out. */
  readonly hasFile: boolean;
}

/** So that the clock and the branch's checks count, as they do when it is chosen among others. */
const asOnlyAlternative = /* @__PURE__ */ cachedFor((branch: Description) =>
  asEntry(describing({ kind: 'anyOf', branches: [branch] })),
);

/** The alternative that gives the value itself, or else the one that keeps most and converts least. */
export function bestAlternative(
  field: Description,
  value: unknown,
  spot: Spot,
  spell: Spell,
): Alternative | undefined {
  const hasFile = holdsFile(field) && valuesWithin(value).some(isFile);
  const failures: Unspellable[] = [];
  const tried = childrenOf(field.shape).flatMap((branch) => {
    // Since files are left out, an alternative that has none might seem to fit better.
    if (hasFile && !holdsFile(branch)) return [];
    try {
      if (branch.shape.kind === 'list' && !isList(value)) throw new Unspellable(spot, 'is no list');
      const { data } = spell(branch, value, { ...spot, inJson: true });
      const meant = readAsData(asOnlyAlternative(branch), data, spot.setting);
      const isValid = !isFailed(meant);
      const merits = [
        sameData(meant, value),
        isValid || isOnlyOutOfBounds(asEntry(branch), data, spot.setting),
        sizeOf(data),
        isValid,
        unconvertedIn(data, value),
      ];
      return { branch, data, meant, hasFile, merits: merits.map(Number) };
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      failures.push(error);
      return [];
    }
  });
  const [best] = tried.sort((a, b) => firstDifference(b.merits, a.merits));
  // The one that got furthest is likely to be about the alternative that was meant.
  const [failure] = failures
    .filter((one) => !best || losesMember(best, one.path[spot.path.length]))
    .sort((a, b) => b.path.length - a.path.length);
  if (failure) throw failure;
  return best;
}

/** Whether it leaves out a member because it has no field for it, and not because that holds files. */
function losesMember({ branch, data }: Alternative, key: string | number | undefined): boolean {
  if (typeof key !== 'string' || !isPlainObject(data) || Object.hasOwn(data, key)) return false;
  return !alternativesOf(branch).some((shape) => fieldUnder(shape, key));
}

/** Its members and single values. A list does not count, so putting a value in one gains nothing. */
function sizeOf(data: unknown): number {
  if (!isList(data) && !isPlainObject(data)) return Number(data !== undefined);
  const parts = valuesIn(data);
  return parts.reduce<number>((sum, part) => sum + sizeOf(part), isList(data) ? 0 : parts.length);
}

/** How many of its single values are just as they were stored. */
function unconvertedIn(data: unknown, value: unknown): number {
  if (!isList(data) && !isPlainObject(data)) return Number(data === value);
  if (typeof value !== 'object' || value === null) return 0;
  return Object.entries(data).reduce(
    (sum, [key, part]) => sum + unconvertedIn(part, propertyOf(value, key)),
    0,
  );
}

function firstDifference(a: readonly number[], b: readonly number[]): number {
  return a.map((one, index) => one - (b[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
