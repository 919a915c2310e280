import {
  DATE,
  isDatetime,
  isNumeric,
  LONG,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type Type,
} from '../../types/data-type.js';
import { parsePattern } from '../../types/datetime/pattern.js';
import { castTo } from '../cast.js';
import type { Binder, JsFunction, Lowering, ScalarFunction, TypeFamily } from '../definition.js';
import { constantText, literal, text, type Expr } from '../expression.js';
import * as exact from '../runtime/datetime-patterns.js';
import { ANY } from '../shorthand.js';

const DEFAULT_PATTERN = text('yyyy-MM-dd HH:mm:ss');
const TEXT_OR_TIME: TypeFamily = {
  name: 'a STRING, DATE or TIMESTAMP',
  accepts: (type) => type.kind === 'string' || isDatetime(type),
  otherwise: STRING,
};
const TEXT_TIME_OR_SECONDS: TypeFamily = {
  ...TEXT_OR_TIME,
  accepts: (type) => TEXT_OR_TIME.accepts(type) || isNumeric(type),
};

/** A constant pattern is checked before any work starts. */
function checkPattern(use: 'format' | 'parse'): (binder: Binder, args: Expr[]) => Expr[] {
  return (_, args) => {
    parsePattern(constantText(args[1]) ?? '', use);
    return args;
  };
}

const hasFourDigitYear = (time: string): string => `${time} BETWEEN TIMESTAMP '1000-01-01' AND TIMESTAMP '9999-12-31'`;

function parseSql(q: Lowering, s: string, slow: JsFunction): string {
  const pattern = exact.toStrftime(constantText(q.args[1]) ?? '');
  const isWhole = ['%Y', '%m', '%d'].every((code) => pattern?.split(code).length === 2);
  if (!isWhole || /(%.).*\1/.test(pattern ?? '')) return q.js(slow);
  // DuckDB's parser is lenient, so its answer counts only if it prints back as the same text.
  return q.share(`try_strptime(${s}, '${pattern}')`, (time) => {
    const instant = q.type.kind === 'timestamp' ? q.fromLocal(time) : time;
    return `CASE WHEN ${hasFourDigitYear(time)} AND strftime(${time}, '${pattern}') = ${s} THEN ${instant} ELSE ${q.js(slow)} END`;
  });
}

function parsing(name: string, returns: Type, slow: JsFunction): ScalarFunction {
  return {
    name,
    params: [STRING, STRING],
    prepare: checkPattern('parse'),
    returns,
    nullable: (args, { ansi }) => !ansi || slow === exact.tryParse || args.some((arg) => arg.nullable),
    sql: (q, s) => parseSql(q, s, slow),
  };
}

/** Given a pattern and no text to parse, Spark takes the stored microseconds as they are, whatever their zone. */
function storedAs(binder: Binder, time: Expr, type: Type): Expr {
  return binder.call('$retype', time.type.kind === 'date' ? binder.cast(time, TIMESTAMP) : time, literal(null, type));
}

function converting(name: string, type: Type, example: readonly [string, string]): ScalarFunction {
  const isTry = name.startsWith('try_');
  const parser = type === TIMESTAMP_NTZ ? '$parse_local_time' : isTry ? '$try_parse_time' : '$parse_time';
  return {
    name,
    example,
    params: [type === TIMESTAMP ? TEXT_TIME_OR_SECONDS : TEXT_OR_TIME, STRING],
    optional: 1,
    rewrite: (b, value, ...pattern) => {
      const withPattern = (): Expr =>
        isDatetime(value.type)
          ? storedAs(b, value, type === TIMESTAMP_NTZ ? type : TIMESTAMP)
          : b.call(parser, value, ...pattern);
      const time = pattern.length === 0 ? value : withPattern();
      return isTry ? castTo(time, type, 'try', b.zone) : b.cast(time, type);
    },
  };
}

const unixTimestamp = (b: Binder, value: Expr, pattern: Expr): Expr =>
  b.call('$whole_seconds', b.call('to_timestamp', value, pattern));

export const dateText: readonly ScalarFunction[] = [
  {
    name: 'date_format',
    example: ["date_format('2021-02-14', 'EEE d MMMM')", 'Sun 14 February'],
    params: [TIMESTAMP, STRING],
    prepare: checkPattern('format'),
    returns: STRING,
    sql: (q, time) => {
      const pattern = exact.toStrftime(constantText(q.args[1]) ?? '');
      if (pattern === undefined) return q.js(exact.format);
      return q.share(
        q.toLocal(time),
        (local) =>
          `CASE WHEN ${hasFourDigitYear(local)} THEN strftime(${local}, '${pattern}') ELSE ${q.js(exact.format)} END`,
      );
    },
  },
  {
    name: 'from_unixtime',
    example: ["from_unixtime(86400, 'd/M/y')", '2/1/1970'],
    params: [LONG, STRING],
    defaults: [DEFAULT_PATTERN],
    rewrite: (b, seconds, pattern) => ({
      ...b.call('date_format', b.call('timestamp_seconds', seconds), pattern),
      nullable: true,
    }),
  },
  {
    name: '$retype',
    params: [ANY, ANY],
    returns: (_, model) => model.type,
    nullable: (args, { ansi }) => !ansi || args[0]?.nullable === true,
    total: true,
    sql: (_, time) => time,
  },
  {
    name: '$whole_seconds',
    params: [TIMESTAMP],
    returns: LONG,
    total: true,
    sql: (_, time) => `epoch_us(${time}) // 1000000`,
  },
  parsing('$parse_time', TIMESTAMP, exact.parse),
  parsing('$try_parse_time', TIMESTAMP, exact.tryParse),
  parsing('$parse_local_time', TIMESTAMP_NTZ, exact.parse),
  converting('to_date', DATE, ["to_date('14/02/2021', 'dd/MM/yyyy')", '2021-02-14']),
  converting('try_to_date', DATE, ["try_to_date('2021-02-30')", 'NULL']),
  converting('to_timestamp', TIMESTAMP, ["to_timestamp('5:45 PM', 'h:mm a')", '1970-01-01 17:45:00']),
  converting('try_to_timestamp', TIMESTAMP, ["try_to_timestamp('soon')", 'NULL']),
  converting('to_timestamp_ntz', TIMESTAMP_NTZ, ["to_timestamp_ntz('2021-02-14T17:45')", '2021-02-14 17:45:00']),
  {
    name: 'unix_timestamp',
    example: ["unix_timestamp('1970-01-02 00:00:00')", '86400'],
    params: [TEXT_OR_TIME, STRING],
    optional: 2,
    label: ([value = 'current_timestamp()', pattern = String(DEFAULT_PATTERN.value)]) =>
      `unix_timestamp(${value}, ${pattern})`,
    rewrite: (b, value = b.call('now'), pattern = DEFAULT_PATTERN) => unixTimestamp(b, value, pattern),
  },
  {
    name: 'to_unix_timestamp',
    example: ["to_unix_timestamp('2/1/1970', 'd/M/y')", '86400'],
    params: [TEXT_OR_TIME, STRING],
    defaults: [DEFAULT_PATTERN],
    rewrite: unixTimestamp,
  },
];
