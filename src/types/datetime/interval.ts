import { DAY_TIME_UNITS, type DayTime, type DayTimeUnit, type YearMonth, type YearMonthUnit } from '../data-type.js';
import { sqlName } from '../type-text.js';
import { formatFraction, MICROS_PER_DAY, MICROS_PER_SECOND, pad } from './calendar.js';

/** Each unit in months or in microseconds, which is how the two kinds of interval are held. */
export const UNIT_SIZE: Readonly<Record<YearMonthUnit | DayTimeUnit, bigint>> = {
  year: 12n,
  month: 1n,
  day: MICROS_PER_DAY,
  hour: 3600n * MICROS_PER_SECOND,
  minute: 60n * MICROS_PER_SECOND,
  second: MICROS_PER_SECOND,
};

function unitsOf(type: YearMonth | DayTime): readonly (YearMonthUnit | DayTimeUnit)[] {
  if (type.kind === 'yearMonth') return [...new Set([type.start, type.end])];
  return DAY_TIME_UNITS.slice(DAY_TIME_UNITS.indexOf(type.start), DAY_TIME_UNITS.indexOf(type.end) + 1);
}

const SEPARATOR_BEFORE = { year: '', month: '-', day: '', hour: ' ', minute: ':', second: ':' };

/** `INTERVAL '1 02' DAY TO HOUR`. */
export function formatInterval(amount: bigint, type: YearMonth | DayTime): string {
  let rest = amount < 0n ? -amount : amount;
  let text = amount < 0n ? '-' : '';
  for (const unit of unitsOf(type)) {
    const isClock = type.kind === 'dayTime' && unit !== 'day';
    text += (unit === type.start ? '' : SEPARATOR_BEFORE[unit]) + pad(rest / UNIT_SIZE[unit], isClock ? 2 : 1);
    rest %= UNIT_SIZE[unit];
  }
  const fraction = type.end === 'second' ? formatFraction(rest) : '';
  return `INTERVAL '${text}${fraction}' ${sqlName(type).slice('INTERVAL '.length)}`;
}

/** Reads the quoted part of such a text. */
export function parseInterval(text: string, type: YearMonth | DayTime): bigint | undefined {
  const units = unitsOf(type);
  const shape = units.map((unit, i) => (i === 0 ? '(\\d{1,19})' : `${SEPARATOR_BEFORE[unit]}(\\d{1,2})`)).join('');
  const parts = new RegExp(`^([+-]?)${shape}${type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}$`).exec(text.trim());
  if (!parts) return undefined;
  let amount = BigInt((parts[units.length + 2] ?? '').slice(0, 6).padEnd(6, '0'));
  for (const [i, unit] of units.entries()) {
    const size = BigInt(parts[i + 2] ?? 0) * UNIT_SIZE[unit];
    const larger = units[i - 1];
    if (larger && size >= UNIT_SIZE[larger]) return undefined;
    amount += size;
  }
  return parts[1] === '-' ? -amount : amount;
}
