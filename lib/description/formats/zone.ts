import type { Clocks } from '../../errors/issue.js';
import { SpecError } from '../../errors/programmer-errors.js';

export interface Zone extends Clocks {
  /** The first instant of a day; undefined if the zone left the whole day out. */
  readonly startOfDay: (midnightAsUtc: number) => number | undefined;
}

const DAY = 86_400_000;
const OFFSET = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/;

export function zoneNamed(name: string): Zone {
  const formatter = formatterFor(name);
  const offsetAt = (instant: number): number => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      OFFSET.exec(formatter.format(instant)) ?? [];
    const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
    return sign === '-' ? -size : size;
  };
  const instantsAt = (clock: number): number[] => {
    const before = offsetAt(clock - DAY);
    const after = offsetAt(clock + DAY);
    if (before === after) return [clock - before];
    const offsets = [before, after].filter((offset) => offsetAt(clock - offset) === offset);
    return offsets.map((offset) => clock - offset);
  };
  /** The clocks jump over this midnight, and the day starts where they land. */
  const endOfJump = (midnight: number): number | undefined => {
    let [early, late] = [midnight - offsetAt(midnight + DAY), midnight - offsetAt(midnight - DAY)];
    // Most jump at midnight itself, so that is tried first.
    for (let middle = late - 1; late - early > 1; middle = Math.floor((early + late) / 2)) {
      if (middle + offsetAt(middle) < midnight) early = middle;
      else late = middle;
    }
    return late + offsetAt(late) < midnight + DAY ? late : undefined;
  };
  // A zone skips midnight about once a year at most, so a sender cannot make this grow far.
  const jumps = new Map<number, number | undefined>();
  const startOfDay = (midnight: number): number | undefined => {
    if (!jumps.has(midnight)) {
      const instants = instantsAt(midnight);
      if (instants.length > 0) return Math.min(...instants);
      jumps.set(midnight, endOfJump(midnight));
    }
    return jumps.get(midnight);
  };
  return { name, offsetAt, instantsAt, startOfDay };
}

/**
 * The instant as `datetime-local` holds it. Undefined if the clocks show that time twice,
 * or if its year there has more than four digits or is negative.
 */
export function localTime(instant: number, zone: Clocks): string | undefined {
  const clock = instant + zone.offsetAt(instant);
  if (zone.instantsAt(clock).length > 1) return undefined;
  const text = new Date(clock).toISOString();
  return /^[+-]/.test(text) ? undefined : text.replace(/(?:(?::00)?\.000)?Z$/, '');
}

function formatterFor(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new SpecError(`"${timeZone}" is not an IANA time zone, such as "Europe/Berlin"`);
  }
}
