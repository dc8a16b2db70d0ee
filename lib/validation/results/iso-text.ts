const DAY = 86_400_000;
const [QUOTE, DASH, POINT, COLON, T, Z] = [0x22, 0x2d, 0x2e, 0x3a, 0x54, 0x5a];

const digit = (number: number, place: number): number => 0x30 + (((number / place) | 0) % 10);

/** As `JSON.stringify(new Date(time))`, for the years 0 to 9999, in a fraction of its time. */
export function quotedIsoText(time: number): string {
  const days = Math.floor(time / DAY);
  const ms = (time - days * DAY) | 0;
  // Counted from 1 March of the year -400, the leap day is the last of its year.
  const sinceStart = (days + 865_565) | 0;
  const era = (sinceStart / 146_097) | 0;
  const dayOfEra = sinceStart - era * 146_097;
  const leapDays = ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / 146_096) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - (365 * yearOfEra + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  const year = yearOfEra + (era - 1) * 400 + (month <= 2 ? 1 : 0);
  const hour = (ms / 3_600_000) | 0;
  const minute = ((ms / 60_000) | 0) % 60;
  const second = ((ms / 1000) | 0) % 60;
  // prettier-ignore
  return String.fromCharCode(
    QUOTE, digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), T,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), POINT,
    digit(ms, 100), digit(ms, 10), digit(ms, 1), Z, QUOTE,
  );
}
