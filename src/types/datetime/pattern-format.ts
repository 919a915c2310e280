import { internalError } from '../errors.js';
import { fromMicros, pad, toEpochDay, weekdayOf, type CivilTime } from './calendar.js';
import { DAY_NAMES, MONTH_NAMES, type PatternPart } from './pattern.js';
import { formatOffset, offsetAt, type Zone } from './time-zone.js';

const QUARTER_NAMES = ['1st quarter', '2nd quarter', '3rd quarter', '4th quarter'];

function named(names: readonly string[], index: number, count: number): string {
  const name = names[index] ?? '';
  return count === 4 ? name : name.slice(0, 3);
}

function formatYear(year: number, count: number): string {
  if (count === 2) return pad(Math.abs(year) % 100, 2);
  const digits = pad(Math.abs(year), count);
  return year < 0 ? `-${digits}` : count >= 4 && digits.length > count ? `+${digits}` : digits;
}

function formatZoneOffset(letter: string, count: number, offset: number): string {
  if (offset === 0 && (letter === 'X' || (letter === 'Z' && count === 5))) return 'Z';
  if (letter === 'Z' && count < 5) return formatOffset(offset, '');
  const separator = count === 3 || count === 5 ? ':' : '';
  const text = formatOffset(offset, separator);
  if (count === 1) return text.replace(/00$/, '');
  return count >= 4 && offset % 60 !== 0 ? text + separator + pad(Math.abs(offset % 60), 2) : text;
}

function formatField(letter: string, count: number, time: CivilTime, offset: number): string {
  const quarter = Math.ceil(time.month / 3);
  switch (letter) {
    case 'y':
      return formatYear(time.year, count);
    case 'M':
    case 'L':
      return count < 3 ? pad(time.month, count) : named(MONTH_NAMES, time.month - 1, count);
    case 'Q':
    case 'q':
      return count < 3 ? pad(quarter, count) : count === 3 ? `Q${quarter}` : named(QUARTER_NAMES, quarter - 1, 4);
    case 'd':
      return pad(time.day, count);
    case 'D':
      return pad(toEpochDay(time) - toEpochDay({ year: time.year, month: 1, day: 1 }) + 1, count);
    case 'E':
      return named(DAY_NAMES, weekdayOf(time), count);
    case 'a':
      return time.hour < 12 ? 'AM' : 'PM';
    case 'H':
      return pad(time.hour, count);
    case 'k':
      return pad(time.hour || 24, count);
    case 'K':
      return pad(time.hour % 12, count);
    case 'h':
      return pad(time.hour % 12 || 12, count);
    case 'm':
      return pad(time.minute, count);
    case 's':
      return pad(time.second, count);
    case 'S':
      return pad(time.micro, 6).padEnd(count, '0').slice(0, count);
    case 'X':
    case 'x':
    case 'Z':
      return formatZoneOffset(letter, count, offset);
    default:
      throw internalError(`The pattern letter '${letter}' has no format.`);
  }
}

export function formatWithPattern(instant: bigint, pattern: readonly PatternPart[], zone: Zone): string {
  const offset = offsetAt(instant, zone);
  const time = fromMicros(instant + BigInt(offset * 1e6));
  const print = (part: PatternPart): string => {
    if (part.kind === 'text') return part.text;
    return part.kind === 'field' ? formatField(part.letter, part.count, time, offset) : part.parts.map(print).join('');
  };
  return pattern.map(print).join('');
}
