import { fromEpochDay, isValidDate, toEpochDay, toMicros, type CivilDate } from './calendar.js';
import { MONTH_NAMES, type PatternPart } from './pattern.js';
import { findZone, fromLocal, type Zone } from './time-zone.js';

type Field = Extract<PatternPart, { kind: 'field' }>;

/** The value read for each pattern letter; `X` is the offset. */
type Fields = Partial<Record<string, number>>;

interface Progress {
  readonly position: number;
  readonly fields: Fields;
}

const SAME_FIELD: Readonly<Record<string, string>> = { L: 'M', x: 'X', Z: 'X' };
const OFFSET_SHAPES = [
  /^[+-]\d\d(?:\d\d)?/,
  /^[+-]\d{4}/,
  /^[+-]\d\d:\d\d/,
  /^[+-]\d{4}(?:\d\d)?/,
  /^[+-]\d\d:\d\d(?::\d\d)?/,
];
const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  H: [0, 23],
  k: [1, 24],
  K: [0, 11],
  h: [1, 12],
  m: [0, 59],
  s: [0, 59],
};

/** The fewest and most digits of a numeric field. */
function digitCount(part: PatternPart | undefined): readonly [number, number] | undefined {
  if (part?.kind !== 'field' || 'aXxZ'.includes(part.letter)) return undefined;
  const { letter, count } = part;
  if ('ML'.includes(letter) && count > 2) return undefined;
  if (letter === 'S') return [1, count];
  if (letter === 'D' && count === 2) return [2, 3];
  return [count, count === 1 || (letter === 'y' && count > 2) ? 19 : count];
}

/** A field of free width leaves room for the fixed ones that follow it with no separator. */
function reservedDigits(following: readonly PatternPart[]): number {
  const [least, most] = digitCount(following[0]) ?? [0, 1];
  return least === most ? least + reservedDigits(following.slice(1)) : 0;
}

function readNumber(
  part: Field,
  text: string,
  following: readonly PatternPart[],
): [value: number, length: number] | undefined {
  const [least, most] = digitCount(part) ?? [0, 0];
  const isLongYear = part.letter === 'y' && part.count !== 2;
  const [, sign = '', run = ''] = (isLongYear ? /^([+-]?)(\d*)/ : /^()(\d*)/).exec(text) ?? [];
  const available = least === most ? most : Math.max(least, run.length - reservedDigits(following));
  const digits = run.slice(0, Math.min(most, available));
  const needsPlus = isLongYear && part.count >= 4 && digits.length > part.count;
  if (digits.length < least || (sign !== '-' && needsPlus !== (sign === '+'))) return undefined;
  if (part.letter === 'S') return [Number(digits.slice(0, 6).padEnd(6, '0')), digits.length];
  return [Number(sign + digits) + (part.letter === 'y' && part.count === 2 ? 2000 : 0), sign.length + digits.length];
}

function readName(names: readonly string[], text: string, first: number): [value: number, length: number] | undefined {
  const index = names.findIndex((name) => text.toLowerCase().startsWith(name.toLowerCase()));
  return index < 0 ? undefined : [index + first, names[index]?.length ?? 0];
}

function readOffset({ letter, count }: Field, text: string): [value: number, length: number] | undefined {
  if (/^z/i.test(text) && (letter === 'X' || (letter === 'Z' && count === 5))) return [0, 1];
  const found = OFFSET_SHAPES[letter === 'Z' && count < 5 ? 1 : count - 1]?.exec(text)?.[0];
  const offset = found === undefined ? undefined : findZone(found);
  return typeof offset === 'number' && found ? [offset, found.length] : undefined;
}

function readField(
  part: Field,
  text: string,
  following: readonly PatternPart[],
): [value: number, length: number] | undefined {
  if (digitCount(part)) return readNumber(part, text, following);
  if (part.letter === 'a') return readName(['AM', 'PM'], text, 0);
  if (!'ML'.includes(part.letter)) return readOffset(part, text);
  return readName(part.count === 4 ? MONTH_NAMES : MONTH_NAMES.map((name) => name.slice(0, 3)), text, 1);
}

function readParts(parts: readonly PatternPart[], text: string, start: Progress): Progress | undefined {
  let { position, fields } = start;
  for (const [i, part] of parts.entries()) {
    if (part.kind === 'optional') {
      ({ position, fields } = readParts(part.parts, text, { position, fields }) ?? { position, fields });
    } else if (part.kind === 'text') {
      if (text.slice(position, position + part.text.length).toLowerCase() !== part.text.toLowerCase()) return undefined;
      position += part.text.length;
    } else {
      const [value, length] = readField(part, text.slice(position), parts.slice(i + 1)) ?? [];
      const key = SAME_FIELD[part.letter] ?? part.letter;
      if (length === undefined || (fields[key] ?? value) !== value) return undefined;
      fields = { ...fields, [key]: value };
      position += length;
    }
  }
  return { position, fields };
}

function resolveDate({ y: year = 1970, M: month, d: day, D: dayOfYear }: Fields): CivilDate | undefined {
  if (dayOfYear === undefined) {
    const date = { year, month: month ?? 1, day: day ?? 1 };
    return isValidDate(date) ? date : undefined;
  }
  const date = fromEpochDay(toEpochDay({ year, month: 1, day: 1 }) + dayOfYear - 1);
  return date.year === year && date.month === (month ?? date.month) && date.day === (day ?? date.day)
    ? date
    : undefined;
}

function resolveHour({ H, k, h, K, a }: Fields): number | undefined {
  const ofDay = H ?? (k === undefined ? undefined : k % 24);
  const ofHalf = K ?? (h === undefined ? undefined : h % 12);
  if (ofDay === undefined) return (ofHalf ?? 0) + 12 * (a ?? 0);
  const agrees = (a ?? Math.floor(ofDay / 12)) === Math.floor(ofDay / 12) && (ofHalf ?? ofDay % 12) === ofDay % 12;
  return agrees ? ofDay : undefined;
}

/** Microseconds since 1970. Without a `zone` the result is the wall-clock time of the text. */
export function parseWithPattern(
  text: string,
  pattern: readonly PatternPart[],
  zone: Zone | undefined,
): bigint | undefined {
  const read = readParts(pattern, text, { position: 0, fields: {} });
  if (read?.position !== text.length) return undefined;
  const { fields } = read;
  const outOfRange = Object.entries(RANGES).some(
    ([key, [min, max]]) => (fields[key] ?? min) < min || (fields[key] ?? max) > max,
  );
  if (outOfRange || Math.abs(fields.y ?? 0) > 290_000 || (fields.D ?? 0) > 366) return undefined;
  const [date, hour] = [resolveDate(fields), resolveHour(fields)];
  if (!date || hour === undefined) return undefined;
  const local = toMicros({ ...date, hour, minute: fields.m ?? 0, second: fields.s ?? 0, micro: fields.S ?? 0 });
  return zone === undefined ? local : fromLocal(local, fields.X ?? zone);
}
