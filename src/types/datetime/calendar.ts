// The proleptic Gregorian calendar in integers: Spark's years reach further than a Date's.

export const MICROS_PER_SECOND = 1_000_000n;
export const MICROS_PER_DAY = 86_400_000_000n;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface CivilTime extends CivilDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micro: number;
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_PER_YEAR = 365.2425;

export function floorDiv(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

function daysBeforeMonth(year: number, month: number): number {
  return (DAYS_BEFORE_MONTH[month - 1] ?? NaN) + (month > 2 && isLeap(year) ? 1 : 0);
}

function leapYearsBefore(year: number): number {
  return Math.floor((year - 1) / 4) - Math.floor((year - 1) / 100) + Math.floor((year - 1) / 400);
}

const firstDayOf = (year: number): number => (year - 1970) * 365 + leapYearsBefore(year) - leapYearsBefore(1970);

export function isValidDate({ year, month, day }: CivilDate): boolean {
  return (
    month >= 1 && month <= 12 && day >= 1 && day <= daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month)
  );
}

export function toEpochDay({ year, month, day }: CivilDate): number {
  return firstDayOf(year) + daysBeforeMonth(year, month) + day - 1;
}

export function fromEpochDay(days: number): CivilDate {
  let year = 1971 + Math.floor(days / DAYS_PER_YEAR);
  while (firstDayOf(year) > days) year--;
  const dayOfYear = days - firstDayOf(year);
  let month = Math.min(12, 2 + Math.floor(dayOfYear / 31));
  while (daysBeforeMonth(year, month) > dayOfYear) month--;
  return { year, month, day: dayOfYear - daysBeforeMonth(year, month) + 1 };
}

export function toMicros(time: CivilTime): bigint {
  const ofDay = ((time.hour * 60 + time.minute) * 60 + time.second) * 1e6 + time.micro;
  return BigInt(toEpochDay(time)) * MICROS_PER_DAY + BigInt(ofDay);
}

export function fromMicros(micros: bigint): CivilTime {
  const days = floorDiv(micros, MICROS_PER_DAY);
  const ofDay = Number(micros - days * MICROS_PER_DAY);
  const seconds = Math.floor(ofDay / 1e6);
  const { year, month, day } = fromEpochDay(Number(days));
  const [hour, minute] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return { year, month, day, hour, minute, second: seconds % 60, micro: ofDay % 1e6 };
}

/** Monday is 0. */
export const weekdayOf = (date: CivilDate): number => (((toEpochDay(date) + 3) % 7) + 7) % 7;

export const pad = (value: number | bigint, width: number): string => String(value).padStart(width, '0');

export function formatDate({ year, month, day }: CivilDate): string {
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

export function formatClock({ hour, minute, second }: CivilTime): string {
  return `${pad(hour, 2)}:${pad(minute, 2)}:${pad(second, 2)}`;
}

/** `.5` for half a second, and nothing for none. */
export function formatFraction(micro: number | bigint): string {
  return `.${pad(micro, 6)}`.replace(/\.?0*$/, '');
}

/** A wall-clock time as a cast to STRING gives it. */
export function formatLocalTime(micros: bigint): string {
  const time = fromMicros(micros);
  return `${formatDate(time)} ${formatClock(time)}${formatFraction(time.micro)}`;
}
