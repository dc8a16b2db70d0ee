import { faults } from '../../errors/field-faults.js';
import type { Fault } from '../../errors/issue.js';
import { isRealDay } from './calendar.js';
import type { Zone } from './zone.js';

const DAY = String.raw`(\d{4}-\d\d-\d\d)`;
const MINUTE = String.raw`((?:[01]\d|2[0-3]):[0-5]\d)`;
const SECOND = String.raw`:([0-5]\d)(?:\.(\d+))?`;
const OFFSET = String.raw`([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)`;

export const RFC_3339 = new RegExp(`^${DAY}[Tt]${MINUTE}${SECOND}${OFFSET}$`);
export const LOCAL_TIME = new RegExp(`^${DAY}(?:[Tt ]${MINUTE}(?:${SECOND})?)?$`);

export function instantSpelling(zone: Zone | undefined): string {
  const full = 'a date and time, as YYYY-MM-DDThh:mm:ss followed by Z or an offset of ±hh:mm';
  return zone ? `${full}, or as YYYY-MM-DDThh:mm in ${zone.name}` : full;
}

/** Milliseconds since 1970, or why the text names no one instant. */
export function parseInstant(text: string, zone: Zone | undefined): number | Fault {
  const match = RFC_3339.exec(text) ?? (zone ? LOCAL_TIME.exec(text) : null);
  if (match === null) return faults.format('date-time', instantSpelling(zone));
  if (!isRealDay(text)) return faults.noSuchDate();
  const [, day = '', minute = '00:00', second = '00', fraction = '', offset] = match;
  const milliseconds = fraction.slice(0, 3).padEnd(3, '0');
  const time = Date.parse(
    `${day}T${minute}:${second}.${milliseconds}${offset?.toUpperCase() ?? 'Z'}`,
  );
  if (offset !== undefined || zone === undefined) return time;
  const [instant, other] = zone.instantsAt(time);
  if (instant === undefined) return faults.skippedTime(zone.name);
  return other === undefined ? instant : faults.repeatedTime(zone.name);
}
