import {
  BOOLEAN,
  DATE,
  DAY_TO_SECOND,
  DOUBLE,
  INT,
  LONG,
  STRING,
  TIMESTAMP,
  type Type,
} from '../../types/data-type.js';
import { fromEpochDay, fromMicros, MICROS_PER_DAY, toEpochDay, type CivilTime } from '../../types/datetime/calendar.js';
import { DAY_NAMES } from '../../types/datetime/pattern.js';
import { fromLocal, requireZone, toLocal } from '../../types/datetime/time-zone.js';
import { AnalysisException } from '../../types/errors.js';
import { castTo } from '../cast.js';
import type { JsFunction, Lowering, ScalarFunction, Template, TypeFamily } from '../definition.js';
import { bool, constantText, type Expr } from '../expression.js';
import { ANSI_HINT, ANY, ANY_TIMESTAMP, firstType, named, requireText, strict, viaJs, widenAll } from '../shorthand.js';
import { localTime } from './date-fields.js';

/** A BIGINT is refused by Spark here, not narrowed. */
const DAY_COUNT: TypeFamily = {
  name: 'INT',
  accepts: ({ kind }) => ['integer', 'short', 'byte', 'void', 'string'].includes(kind),
};

const DATE_UNITS = { year: 'year yyyy yy', quarter: 'quarter', month: 'month mon mm', week: 'week' };
const TIME_UNITS = {
  ...DATE_UNITS,
  day: 'day dd',
  hour: 'hour',
  minute: 'minute',
  second: 'second',
  millisecond: 'millisecond',
  microsecond: 'microsecond',
};

/** An unknown unit gives NULL. */
function byUnit(
  q: Lowering,
  index: number,
  unit: string,
  units: Readonly<Record<string, string>>,
  truncate: (unit: string) => string,
): string {
  const spellings = Object.entries(units).map(([name, names]) => [name, names.split(' ')] as const);
  const constant = constantText(q.args[index])?.toLowerCase();
  if (constant !== undefined) {
    const known = spellings.find(([, names]) => names.includes(constant));
    return known ? truncate(known[0]) : 'NULL';
  }
  return `CASE ${spellings.map(([name, names]) => `WHEN lower(${unit}) IN ('${names.join("', '")}') THEN ${truncate(name)}`).join(' ')} END`;
}

/** Moves the wall clock, so that a day later is the same time of day. */
function onWallClock(q: Lowering, time: string, move: (local: string) => string): string {
  if (q.type.kind !== 'timestamp') return move(time);
  if (typeof q.zone === 'number') return q.fromLocal(move(q.toLocal(time)));
  // A time that lands in a repeated hour keeps the offset it had.
  return q.share(q.toLocal(time), (local) =>
    q.share(move(local), (moved) =>
      q.share(
        `${moved} - (${local} - ${time})`,
        (kept) => `CASE WHEN ${q.toLocal(kept)} = ${moved} THEN ${kept} ELSE ${q.fromLocal(moved)} END`,
      ),
    ),
  );
}

function truncateTime(q: Lowering, time: string, unit: string): string {
  const truncated = (sql: string): string => `CAST(date_trunc('${unit}', ${sql}) AS TIMESTAMP)`;
  if (q.zone === 0 || unit.endsWith('second')) return truncated(time);
  return unit in DATE_UNITS ? q.fromLocal(truncated(q.toLocal(time))) : onWallClock(q, time, truncated);
}

const addTime: Template = (q, time, micros) => {
  if (typeof q.zone === 'number' || q.type.kind !== 'timestamp') return `${time} + to_microseconds(${micros})`;
  const moved = onWallClock(q, time, (local) => `${local} + to_days(CAST(${micros} // ${MICROS_PER_DAY} AS INTEGER))`);
  return `CASE WHEN abs(${micros}) < ${MICROS_PER_DAY} THEN ${time} ELSE ${moved} END + to_microseconds(${micros} % ${MICROS_PER_DAY})`;
};

const secondOfDay = (time: CivilTime): number => (time.hour * 60 + time.minute) * 60 + time.second;
const monthNumber = (time: CivilTime): number => time.year * 12 + time.month;

const monthsBetween: JsFunction = ({ zone }, end: bigint, start: bigint, round: boolean) => {
  const [a, b] = [fromMicros(toLocal(end, zone)), fromMicros(toLocal(start, zone))];
  const isMonthEnd = (time: CivilTime): boolean => fromEpochDay(toEpochDay(time) + 1).day === 1;
  const months = monthNumber(a) - monthNumber(b);
  if (a.day === b.day || (isMonthEnd(a) && isMonthEnd(b))) return months;
  const sinceMidnight = (time: bigint, date: CivilTime): number =>
    Number((time - fromLocal(BigInt(toEpochDay(date)) * MICROS_PER_DAY, zone)) / 1_000_000n);
  const exact = months + ((a.day - b.day) * 86_400 + sinceMidnight(end, a) - sinceMidnight(start, b)) / (31 * 86_400);
  return round ? Math.round(exact * 1e8) / 1e8 + 0 : exact;
};

const MICROS_IN = {
  microsecond: 1,
  millisecond: 1e3,
  second: 1e6,
  minute: 6e7,
  hour: 3.6e9,
  day: 8.64e10,
  dayofyear: 8.64e10,
  week: 6.048e11,
};
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

function unitOf(arg: Expr | undefined): { micros?: number | undefined; months?: number | undefined } {
  const unit = requireText(arg, 'the unit').toLowerCase();
  const sizeIn = (sizes: object): number | undefined => new Map<string, number>(Object.entries(sizes)).get(unit);
  if (sizeIn(MICROS_IN) ?? sizeIn(MONTHS_IN)) return { micros: sizeIn(MICROS_IN), months: sizeIn(MONTHS_IN) };
  throw new AnalysisException(
    'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
    `'${unit}' is not a unit. Use one of ${Object.keys({ ...MICROS_IN, ...MONTHS_IN }).join(', ')}.`,
  );
}

const wholeMonths: JsFunction = (_, start: bigint, end: bigint) => {
  const timeOfDay = (time: CivilTime): number => secondOfDay(time) * 1e6 + time.micro;
  const [a, b] = [fromMicros(start), fromMicros(end)];
  const [days, clock] = [toEpochDay(b) - toEpochDay(a), timeOfDay(b) - timeOfDay(a)];
  const last = { ...b, ...fromEpochDay(toEpochDay(b) + (days * clock < 0 ? Math.sign(clock) : 0)) };
  return BigInt(Math.trunc(((monthNumber(last) - monthNumber(a)) * 32 + last.day - a.day) / 32));
};

function shifting(name: string, shown: string, direction: 'toLocal' | 'fromLocal'): ScalarFunction {
  const perRow: JsFunction = (_, time: bigint, zone: string) =>
    ({ toLocal, fromLocal })[direction](time, requireZone(zone));
  return {
    name,
    example: [`${name}('2021-07-01 12:00:00', 'Europe/Paris')`, shown],
    params: [TIMESTAMP, STRING],
    returns: TIMESTAMP,
    sql: (q, time) => {
      const zone = constantText(q.args[1]);
      return zone === undefined ? q.js(perRow) : q[direction](time, requireZone(zone));
    },
  };
}

function stepping(name: string, operator: string, shown: string): ScalarFunction {
  return {
    name,
    example: [`${name}('2021-02-27', 2)`, shown],
    params: [DATE, DAY_COUNT],
    returns: DATE,
    prepare: (b, args) => args.map((arg, i) => (i === 1 ? castTo(arg, INT, 'ansi', b.zone) : arg)),
    sql: (_, date, days) => `${date} ${operator} ${days}`,
  };
}

const movedType = (_: Expr, __: Expr, time: Expr): Type => time.type;

export const dateArithmetic: readonly ScalarFunction[] = [
  { ...stepping('date_add', '+', '2021-03-01'), aliases: ['dateadd'], label: named('date_add') },
  stepping('date_sub', '-', '2021-02-25'),
  {
    name: 'next_day',
    example: ["next_day('2021-02-14', 'Fri')", '2021-02-19'],
    params: [DATE, STRING],
    returns: DATE,
    nullable: true,
    sql: (q, date, day) => {
      const known = DAY_NAMES.map((name) => name.toUpperCase()).map(
        (name, i) => `WHEN upper(${day}) IN ('${name}', '${name.slice(0, 3)}', '${name.slice(0, 2)}') THEN ${i}`,
      );
      const unknown = q.fail('ILLEGAL_DAY_OF_WEEK', `'{}' is not a day of the week. Write 'Mon', ${ANSI_HINT}`, day);
      const wanted = `CASE ${known.join(' ')} ELSE ${q.ansi ? strict([date, day], unknown) : 'NULL'} END`;
      return `${date} + CAST((${wanted} + 7 - isodow(${date})) % 7 + 1 AS INTEGER)`;
    },
  },
  {
    name: 'datediff',
    aliases: ['date_diff'],
    example: ["datediff('2021-03-01', '2021-02-01')", '28'],
    params: [DATE, DATE],
    returns: INT,
    sql: (_, end, start) => `${end} - ${start}`,
  },
  {
    name: 'add_months',
    example: ["add_months('2020-01-31', 1)", '2020-02-29'],
    params: [DATE, INT],
    returns: DATE,
    sql: (_, date, months) => `${date} + to_months(${months})`,
  },
  {
    name: 'months_between',
    example: ["months_between('2021-05-15', '2021-02-15')", '3.0'],
    params: [TIMESTAMP, TIMESTAMP, BOOLEAN],
    defaults: [bool(true)],
    returns: DOUBLE,
    sql: viaJs(monthsBetween),
  },
  {
    name: 'trunc',
    example: ["trunc('2021-02-14', 'quarter')", '2021-01-01'],
    params: [DATE, STRING],
    returns: DATE,
    nullable: true,
    sql: (q, date, unit) => byUnit(q, 1, unit, DATE_UNITS, (name) => `date_trunc('${name}', ${date})`),
  },
  {
    name: 'date_trunc',
    example: ["date_trunc('hour', '2021-02-14 17:45:09')", '2021-02-14 17:00:00'],
    params: [STRING, TIMESTAMP],
    returns: TIMESTAMP,
    nullable: true,
    total: true,
    sql: (q, unit, time) => byUnit(q, 0, unit, TIME_UNITS, (name) => truncateTime(q, time, name)),
  },
  {
    name: 'timestampadd',
    example: ["timestampadd(MINUTE, 20, '2021-02-14 23:50:00')", '2021-02-15 00:10:00'],
    params: [STRING, LONG, ANY_TIMESTAMP],
    returns: movedType,
    sql: (q, _, count, time) => {
      const { micros, months } = unitOf(q.args[0]);
      if (micros && micros < MICROS_IN.day) return `${time} + to_microseconds(${count} * ${micros})`;
      if (micros) return q.share(`(${count} * ${micros})`, (amount) => addTime(q, time, amount));
      return onWallClock(q, time, (local) => `${local} + to_months(CAST(${count} * ${months} AS INTEGER))`);
    },
  },
  {
    name: 'timestampdiff',
    example: ["timestampdiff(HOUR, '2021-02-14 10:30:00', '2021-02-14 13:00:00')", '2'],
    params: [STRING, TIMESTAMP, TIMESTAMP],
    returns: LONG,
    sql: (q, _, start, end) => {
      const [{ micros, months }, from, to] = [unitOf(q.args[0]), q.toLocal(start), q.toLocal(end)];
      if (micros) return `(epoch_us(${to}) - epoch_us(${from})) // ${micros}`;
      return `${q.js(wholeMonths, LONG, [
        [from, TIMESTAMP],
        [to, TIMESTAMP],
      ])} // ${months}`;
    },
  },
  shifting('from_utc_timestamp', '2021-07-01 14:00:00', 'toLocal'),
  shifting('to_utc_timestamp', '2021-07-01 10:00:00', 'fromLocal'),
  {
    name: '$add_months',
    params: [ANY, ANY],
    returns: firstType,
    sql: (q, time, months) => onWallClock(q, time, (local) => `${local} + to_months(${months})`),
  },
  { name: '$add_time', params: [ANY_TIMESTAMP, ANY], returns: firstType, sql: addTime },
  {
    name: '$add_intervals',
    params: [ANY, ANY],
    prepare: widenAll,
    returns: firstType,
    sql: (_, a, b) => `${a} + ${b}`,
  },
  { name: '$whole_days', params: [ANY], returns: INT, sql: (_, micros) => `${micros} // ${MICROS_PER_DAY}` },
  {
    name: '$days_between',
    params: [DATE, DATE],
    returns: { ...DAY_TO_SECOND, end: 'day' },
    sql: (_, end, start) => `(${end} - ${start}) * ${MICROS_PER_DAY}`,
  },
  {
    name: '$time_between',
    params: [ANY_TIMESTAMP, ANY_TIMESTAMP],
    returns: DAY_TO_SECOND,
    sql: (q, end, start) => `epoch_us(${localTime(q, end)}) - epoch_us(${localTime(q, start)})`,
  },
];
