import type { Expression } from '../plan/unresolved.js';
import {
  BINARY,
  BYTE,
  DATE,
  DAY_TIME_UNITS,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  isIntegral,
  isInterval,
  LONG,
  MAX_PRECISION,
  SHORT,
  STRING,
  TIMESTAMP_NTZ,
  YEAR_MONTH_UNITS,
  type Type,
} from '../types/data-type.js';
import { parseInterval, UNIT_SIZE } from '../types/datetime/interval.js';
import { parseDate, parseTimestamp } from '../types/datetime/parse.js';
import { intervalType } from '../types/type-json.js';
import { sqlName } from '../types/type-text.js';
import { formatPlain, magnitude, parseExact, pow10, rescale } from '../types/values/decimal.js';
import { toDatum, type Datum } from '../types/values/value.js';
import { parseInteger } from '../functions/runtime/from-text.js';
import { Cursor } from './cursor.js';
import { parseIntervalUnits } from './data-types.js';
import { syntaxError } from './lexer.js';

export const literal = (value: Datum, type: Type): Expression => ({ kind: 'literal', value, type });
export const textLiteral = (value: string): Expression => literal(value, STRING);

const SUFFIXES: Readonly<Record<string, Type>> = { Y: BYTE, S: SHORT, L: LONG, F: FLOAT, D: DOUBLE };

function typedNumber(digits: string, type: Type): Expression | undefined {
  const value = isIntegral(type)
    ? parseInteger(digits, type.kind)
    : type.kind === 'float'
      ? Math.fround(Number(digits))
      : Number(digits);
  return value === undefined || !Number.isFinite(Number(value)) ? undefined : literal(toDatum(value, type), type);
}

export function decimalLiteral(digits: string): Expression | undefined {
  const exact = parseExact(digits);
  if (!exact || Math.abs(exact.scale) > MAX_PRECISION) return undefined;
  const scale = Math.max(exact.scale, 0);
  const unscaled = rescale(exact, scale);
  const precision = Math.max(String(magnitude(unscaled)).length, scale);
  return precision > MAX_PRECISION ? undefined : literal(formatPlain({ unscaled, scale }), decimal(precision, scale));
}

/** A number takes the narrowest of INT, BIGINT and DECIMAL; with an exponent it is a DOUBLE. */
export function parseNumber(cursor: Cursor, sign = ''): Expression {
  const { value, offset } = cursor.next();
  const suffix = /(?:BD|[YSLFD])?$/.exec(value.slice(-2))?.[0] ?? '';
  const digits = sign + value.slice(0, value.length - suffix.length);
  const type = SUFFIXES[suffix] ?? (suffix === '' && digits.includes('E') ? DOUBLE : undefined);
  const whole = suffix === '' ? (typedNumber(digits, INT) ?? typedNumber(digits, LONG)) : undefined;
  const number = type ? typedNumber(digits, type) : (whole ?? decimalLiteral(digits));
  if (number) return number;
  throw syntaxError(
    cursor.sql,
    offset,
    `The number does not fit ${type ? sqlName(type) : `${MAX_PRECISION} digits`}.`,
    'INVALID_NUMERIC_LITERAL_RANGE',
  );
}

/** Strings side by side are one. */
export function parseString(cursor: Cursor): string {
  let text = cursor.next().value;
  while (cursor.peek().kind === 'string') text += cursor.next().value;
  return text;
}

const TYPED: Readonly<Record<string, (text: string) => Expression | undefined>> = {
  DATE(text) {
    const days = parseDate(text);
    return days === undefined ? undefined : literal(days, DATE);
  },
  TIMESTAMP: (text) => ({ kind: 'timestamp', text }),
  TIMESTAMP_LTZ: (text) => ({ kind: 'timestamp', text }),
  TIMESTAMP_NTZ(text) {
    const micros = parseTimestamp(text, undefined);
    return micros === undefined ? undefined : literal(String(micros), TIMESTAMP_NTZ);
  },
  X: (text) =>
    /^[\da-f]*$/i.test(text) ? literal((text.length % 2 === 1 ? '0' : '') + text.toLowerCase(), BINARY) : undefined,
};

/** `DATE '2021-01-31'` and its kin, if one lies ahead. */
export function parseTypedLiteral(cursor: Cursor): Expression | undefined {
  const { origin } = cursor;
  const name = cursor.word();
  if (cursor.peek(1).kind !== 'string') return undefined;
  if (name === 'TIME') cursor.refuse('the type TIME');
  const read = TYPED[name];
  if (!read) return undefined;
  cursor.next();
  const text = parseString(cursor);
  if (/^\s*(?:epoch|now|today|tomorrow|yesterday)\b/i.test(text))
    cursor.refuse(`the special value '${text}'`, 'Use current_date() or current_timestamp().');
  const value = read(text);
  if (value) return { ...value, origin };
  throw syntaxError(
    cursor.sql,
    origin.offset,
    `'${text}' is not a valid ${name === 'X' ? 'hexadecimal value' : name}.`,
    'INVALID_TYPED_LITERAL',
  );
}

/** Each unit's size, and the field that it counts towards. */
const UNITS = new Map<string, readonly [size: bigint, field: string]>([
  ...Object.entries(UNIT_SIZE).map(([unit, size]) => [unit, [size, unit]] as const),
  ['week', [7n * UNIT_SIZE.day, 'day']],
  ['millisecond', [1000n, 'second']],
  ['microsecond', [1n, 'second']],
]);

const unitAt = (cursor: Cursor, ahead: number): readonly [bigint, string] | undefined =>
  UNITS.get(cursor.word(ahead).toLowerCase().replace(/s$/, ''));

export function seesIntervalValue(cursor: Cursor, ahead: number): boolean {
  const { kind } = cursor.peek(['+', '-'].includes(cursor.word(ahead)) ? ahead + 1 : ahead);
  return kind === 'number' || kind === 'string';
}

/** `1 day 2 hours`. */
function parseAmounts(cursor: Cursor): { amount: bigint; type: Type } | undefined {
  let amount = 0n;
  const fields = new Set<string>();
  while (seesIntervalValue(cursor, 0) && unitAt(cursor, cursor.word() === '' ? 1 : 2)) {
    const sign = cursor.acceptOneOf('+', '-') === '-' ? -1n : 1n;
    const exact = parseExact(cursor.next().value.trim());
    const [size = 0n, field = ''] = unitAt(cursor, 0) ?? [];
    if (!exact || exact.scale < 0 || (exact.scale > 0 && size !== UNIT_SIZE.second)) return undefined;
    cursor.next();
    amount += (sign * exact.unscaled * size) / pow10(exact.scale);
    fields.add(field);
  }
  const [months, time] = [
    YEAR_MONTH_UNITS.filter((unit) => fields.has(unit)),
    DAY_TIME_UNITS.filter((unit) => fields.has(unit)),
  ];
  if (months.length > 0 && time.length > 0)
    cursor.refuse('an interval of both months and days', 'Add the two one after the other.');
  const units = [...months, ...time];
  const type = intervalType(units[0], units.at(-1));
  return type && { amount, type };
}

function parseIntervalBody(cursor: Cursor): { amount: bigint; type: Type } | undefined {
  const signed = cursor.word() === '' ? 0 : 1;
  const isString = cursor.peek(signed).kind === 'string';
  if (isString && cursor.word(signed + 2) === 'TO') {
    const sign = cursor.acceptOneOf('+', '-') === '-' ? -1n : 1n;
    const [text, type] = [cursor.next().value, parseIntervalUnits(cursor)];
    const amount = type && isInterval(type) ? parseInterval(text, type) : undefined;
    return type && amount !== undefined ? { amount: sign * amount, type } : undefined;
  }
  if (!isString || signed || unitAt(cursor, 1)) return parseAmounts(cursor);
  const inner = new Cursor(cursor.next().value);
  inner.accept('INTERVAL');
  const interval = parseAmounts(inner);
  return inner.atEnd ? interval : undefined;
}

export function parseIntervalLiteral(cursor: Cursor): Expression {
  const { offset } = cursor.next();
  const { amount = 0n, type } = parseIntervalBody(cursor) ?? {};
  if (type && BigInt.asIntN(type.kind === 'dayTime' ? 64 : 32, amount) === amount)
    return literal(type.kind === 'dayTime' ? String(amount) : Number(amount), type);
  throw syntaxError(
    cursor.sql,
    offset,
    "This is not a valid interval. Write it as INTERVAL 2 HOURS, or as INTERVAL '1 12:30' DAY TO MINUTE.",
    'INVALID_INTERVAL_FORMAT',
  );
}
