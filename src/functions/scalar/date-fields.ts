import {
  DATE,
  decimal,
  INT,
  isFloating,
  isIntegral,
  isTimestamp,
  LONG,
  STRING,
  TIMESTAMP,
  type Type,
} from '../../types/data-type.js';
import { AnalysisException, unsupported } from '../../types/errors.js';
import type { Binder, Lowering, ScalarFunction, TypeFamily } from '../definition.js';
import { literal, type Expr } from '../expression.js';
import { ANSI_HINT, ANY, ANY_TIMESTAMP, INTEGRAL, requireText, strict } from '../shorthand.js';

/** The wall-clock time of the first argument. */
export const localTime = (q: Lowering, sql: string, type: Type = q.typeOf(0)): string =>
  type.kind === 'timestamp' ? q.toLocal(sql) : sql;

function ofDate(name: string, shown: string, sql: (date: string) => string, returns: Type = INT): ScalarFunction {
  return {
    name,
    example: [`${name}(DATE '2021-02-14')`, shown],
    params: [DATE],
    returns,
    total: true,
    sql: (_, date) => sql(date),
  };
}

function ofClock(name: string, shown: string): ScalarFunction {
  return {
    name,
    example: [`${name}('2021-02-14 17:45:09')`, shown],
    params: [ANY_TIMESTAMP],
    returns: INT,
    total: true,
    sql: (q, time) => `${name}(${localTime(q, time)})`,
  };
}

const FIELDS: readonly (readonly [names: string, by: string])[] = [
  ['year y years yr yrs', 'year'],
  ['yearofweek', '$year_of_week'],
  ['quarter qtr', 'quarter'],
  ['month mon mons months', 'month'],
  ['week w weeks', 'weekofyear'],
  ['day d days', 'day'],
  ['dayofweek dow', 'dayofweek'],
  ['dayofweek_iso dow_iso', '$iso_weekday'],
  ['doy', 'dayofyear'],
  ['hour h hours hr hrs', 'hour'],
  ['minute m min mins minutes', 'minute'],
  ['second s sec seconds secs', '$exact_second'],
];

function extract(binder: Binder, field: Expr, source: Expr): Expr {
  const wanted = requireText(field, 'the field to extract');
  if (source.type.kind === 'yearMonth' || source.type.kind === 'dayTime')
    throw unsupported('extracting a field from an interval');
  const by = FIELDS.find(([names]) => names.split(' ').includes(wanted.toLowerCase()))?.[1];
  if (by) return binder.call(by, source);
  throw new AnalysisException(
    'INVALID_EXTRACT_FIELD',
    `'${wanted}' is not a field of a date. Use one of ${FIELDS.map(([names]) => names.split(' ')[0]).join(', ')}.`,
  );
}

/** The optimizer replaces `$now`, so that a query sees one instant on every executor. */
const now = (binder: Binder): Expr => binder.call('$now');

/** Seconds may have a fraction, down to microseconds. */
const SECONDS: TypeFamily = {
  name: 'a number',
  accepts: (type) => isIntegral(type) || isFloating(type) || (type.kind === 'decimal' && type.scale <= 6),
  otherwise: LONG,
  refuses: ['decimal', 'string'],
};

function fromEpoch(unit: string, size: number, shown: string): ScalarFunction {
  return {
    name: `timestamp_${unit}`,
    example: [`timestamp_${unit}(1000)`, shown],
    params: [
      size === 1e6 ? SECONDS : { ...INTEGRAL, otherwise: LONG, refuses: ['float', 'double', 'decimal', 'string'] },
    ],
    nullable: (args) => args.some(({ type, nullable }) => nullable || isFloating(type)),
    returns: TIMESTAMP,
    sql: (q, count) =>
      isIntegral(q.typeOf(0))
        ? `make_timestamp(CAST(${count} AS BIGINT) * ${size})`
        : q.cast(count, q.typeOf(0), TIMESTAMP, 'legacy'),
  };
}

/** Division that rounds down, for instants before 1970. */
export const floorDivide = (sql: string, size: number): string =>
  `(${sql} // ${size} - CAST(${sql} % ${size} < 0 AS INTEGER))`;

function toEpoch(unit: string, size: number, shown: string): ScalarFunction {
  return {
    name: `unix_${unit}`,
    example: [`unix_${unit}(TIMESTAMP '1970-01-01 00:00:01.5Z')`, shown],
    returns: LONG,
    total: true,
    params: [{ name: 'a TIMESTAMP', accepts: isTimestamp }],
    sql: (_, time) => floorDivide(`epoch_us(${time})`, size),
  };
}

export const dateFields: readonly ScalarFunction[] = [
  ofDate('year', '2021', (date) => `year(${date})`),
  ofDate('quarter', '1', (date) => `quarter(${date})`),
  ofDate('month', '2', (date) => `month(${date})`),
  { ...ofDate('day', '14', (date) => `day(${date})`), aliases: ['dayofmonth'] },
  ofDate('dayofweek', '1', (date) => `dayofweek(${date}) + 1`),
  ofDate('weekday', '6', (date) => `isodow(${date}) - 1`),
  ofDate('dayofyear', '45', (date) => `dayofyear(${date})`),
  ofDate('weekofyear', '6', (date) => `weekofyear(${date})`),
  ofDate('dayname', 'Sun', (date) => `left(dayname(${date}), 3)`, STRING),
  ofDate('monthname', 'Feb', (date) => `left(monthname(${date}), 3)`, STRING),
  ofDate('last_day', '2021-02-28', (date) => `last_day(${date})`, DATE),
  ofDate('unix_date', '18672', (date) => `${date} - DATE '1970-01-01'`),
  { name: '$year_of_week', params: [DATE], returns: INT, sql: (_, date) => `isoyear(${date})` },
  { name: '$iso_weekday', params: [DATE], returns: INT, sql: (_, date) => `isodow(${date})` },
  ofClock('hour', '17'),
  ofClock('minute', '45'),
  ofClock('second', '9'),
  {
    name: '$exact_second',
    params: [ANY_TIMESTAMP],
    returns: decimal(8, 6),
    sql: (q, time) => `CAST(microsecond(${localTime(q, time)}) AS DECIMAL(8,0)) * 0.000001`,
  },
  {
    name: 'extract',
    example: ["extract(DOY FROM DATE '2021-02-14')", '45'],
    params: [ANY, ANY],
    label: ([field, source]) => `extract(${field} FROM ${source})`,
    rewrite: extract,
  },
  {
    name: 'date_part',
    aliases: ['datepart'],
    example: ["date_part('month', DATE '2021-02-14')", '2'],
    params: [ANY, ANY],
    label: (args, { name }) => `${name}(${args.join(name === 'datepart' ? ' FROM ' : ', ')})`,
    rewrite: extract,
  },
  {
    name: 'make_date',
    example: ['make_date(2021, 2, 14)', '2021-02-14'],
    params: [INT, INT, INT],
    returns: DATE,
    nullable: (args, { ansi }) => !ansi || args.some((arg) => arg.nullable),
    sql: (q, ...parts) => {
      const date = q.attempt(parts, (...names) => `make_date(${names.join(', ')})`);
      const invalid = q.fail(
        'DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION',
        `There is no date {}-{}-{}. Correct it, ${ANSI_HINT}`,
        ...parts,
      );
      return q.ansi ? `coalesce(${date}, ${strict(parts, invalid)})` : date;
    },
  },
  {
    name: 'date_from_unix_date',
    example: ['date_from_unix_date(31)', '1970-02-01'],
    params: [INT],
    rewrite: (b, days) => b.call('date_add', literal(0, DATE), days),
  },
  fromEpoch('seconds', 1e6, '1970-01-01 00:16:40'),
  fromEpoch('millis', 1e3, '1970-01-01 00:00:01'),
  fromEpoch('micros', 1, '1970-01-01 00:00:00.001'),
  toEpoch('seconds', 1e6, '1'),
  toEpoch('millis', 1e3, '1500'),
  toEpoch('micros', 1, '1500000'),
  { name: '$now', params: [], returns: TIMESTAMP, total: true, sql: () => `make_timestamp(${Date.now()}000)` },
  {
    name: 'current_timestamp',
    aliases: ['now'],
    example: ['year(current_timestamp()) > 2020', 'true'],
    params: [],
    rewrite: now,
  },
  {
    name: 'current_date',
    aliases: ['curdate'],
    example: ['year(current_date()) > 2020', 'true'],
    params: [],
    label: () => 'current_date()',
    rewrite: (b) => b.cast(now(b), DATE),
  },
];
