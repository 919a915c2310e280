// What a cast from STRING accepts as a date or a timestamp.
import { fromMicros, isValidDate, toEpochDay, toMicros, type CivilDate } from './calendar.js';
import { findZone, fromLocal, toLocal, type Zone } from './time-zone.js';

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const DATE_PART = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.+))?)?)?$/s;
const TIME_PART = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;

/** Spark trims control characters as well as spaces. */
export function trimAll(text: string): string {
  const blank = (i: number): boolean => text.charCodeAt(i) <= 32 || text.charCodeAt(i) === 127;
  let [start, end] = [0, text.length];
  while (start < end && blank(start)) start++;
  while (end > start && blank(end - 1)) end--;
  return text.slice(start, end);
}

function dateOf(parts: RegExpExecArray | null): CivilDate | undefined {
  if (!parts) return undefined;
  const date = { year: Number(parts[1]), month: Number(parts[2] ?? 1), day: Number(parts[3] ?? 1) };
  return isValidDate(date) ? date : undefined;
}

/** Days since 1970. */
export function parseDate(text: string): number | undefined {
  const date = dateOf(DATE.exec(trimAll(text)));
  const days = date && toEpochDay(date);
  return days !== undefined && Math.abs(days) < 2 ** 31 - 1 ? days : undefined;
}

/** Microseconds since 1970. Without a `zone` the result is a wall-clock time, and a zone in the text is dropped. */
export function parseTimestamp(input: string, zone: Zone | undefined): bigint | undefined {
  const text = trimAll(input);
  const timeOnly = /^(?:T|\d\d?:)/.test(text);
  const dateParts = timeOnly ? null : DATE_PART.exec(text);
  const clock = TIME_PART.exec(timeOnly ? text.replace(/^T/, '') : (dateParts?.[4] ?? '0'));
  if (!clock || (timeOnly && zone === undefined)) return undefined;
  const [hour = 0, minute = 0, second = 0] = [1, 2, 3].map((i) => Number(clock[i] ?? 0));
  const named = clock[5] === undefined ? (zone ?? 0) : findZone(clock[5].trim());
  if (named === undefined || hour > 23 || minute > 59 || second > 59) return undefined;
  const date = timeOnly ? fromMicros(toLocal(BigInt(Date.now()) * 1000n, named)) : dateOf(dateParts);
  if (!date) return undefined;
  const micro = Number((clock[4] ?? '').slice(0, 6).padEnd(6, '0'));
  const local = toMicros({ ...date, hour, minute, second, micro });
  const micros = zone === undefined ? local : fromLocal(local, named);
  return BigInt.asIntN(64, micros) === micros ? micros : undefined;
}
