import { SpecError } from '../../errors/programmer-errors.js';

export interface Zone {
  readonly name: string;
  /** Milliseconds ahead of UTC. */
  readonly offsetAt: (instant: number) => number;
  /** The instants at which the zone's clocks show this time: none, one or two. */
  readonly instantsAt: (clockAsUtc: number) => number[];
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
  return {
    name,
    offsetAt,
    instantsAt(clock) {
      const before = offsetAt(clock - DAY);
      const after = offsetAt(clock + DAY);
      if (before === after) return [clock - before];
      const offsets = [before, after].filter((offset) => offsetAt(clock - offset) === offset);
      return offsets.map((offset) => clock - offset);
    },
  };
}

function formatterFor(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new SpecError(`"${timeZone}" is not an IANA time zone, such as "Europe/Berlin"`);
  }
}
