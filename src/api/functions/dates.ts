import { invoke, toColumn, type Column, type ColumnOrName } from '../column.js';
import { binary, on, operand, unary, withOptionalText, withText, type Operand } from './call.js';

export const current_date = (): Column => on('current_date');
export const current_timestamp = (): Column => on('current_timestamp');
export const now = (): Column => on('now');
export const year = unary('year');
export const quarter = unary('quarter');
export const month = unary('month');
export const day = unary('day');
export const dayofmonth = unary('dayofmonth');
export const dayofweek = unary('dayofweek');
export const weekday = unary('weekday');
export const dayofyear = unary('dayofyear');
export const weekofyear = unary('weekofyear');
export const dayname = unary('dayname');
export const monthname = unary('monthname');
export const hour = unary('hour');
export const minute = unary('minute');
export const second = unary('second');
export const last_day = unary('last_day');
export const unix_date = unary('unix_date');
export const date_from_unix_date = unary('date_from_unix_date');
export const unix_seconds = unary('unix_seconds');
export const unix_millis = unary('unix_millis');
export const unix_micros = unary('unix_micros');
export const timestamp_seconds = unary('timestamp_seconds');
export const timestamp_millis = unary('timestamp_millis');
export const timestamp_micros = unary('timestamp_micros');
export const date_add = binary('date_add');
export const date_sub = binary('date_sub');
export const datediff = binary('datediff');
export const date_diff = binary('date_diff');
export const add_months = binary('add_months');
export const extract = binary('extract');
export const date_part = binary('date_part');
export const try_to_timestamp = (column: ColumnOrName, format?: ColumnOrName): Column =>
  on('try_to_timestamp', column, format);
export const date_format = withText('date_format');
export const next_day = withText('next_day');
export const trunc = withText('trunc');
export const from_utc_timestamp = withText('from_utc_timestamp');
export const to_utc_timestamp = withText('to_utc_timestamp');
export const to_date = withOptionalText('to_date');
export const try_to_date = withOptionalText('try_to_date');
export const to_timestamp = withOptionalText('to_timestamp');
export const from_unixtime = withOptionalText('from_unixtime');
export const to_timestamp_ntz = (column: ColumnOrName, format?: ColumnOrName): Column =>
  on('to_timestamp_ntz', column, format);
/** Seconds since 1970; with no column, now. */
export const unix_timestamp = (column?: ColumnOrName, format?: string): Column =>
  column === undefined ? on('unix_timestamp') : withOptionalText('unix_timestamp')(column, format);
/** `unit` is `year`, `month`, `week`, `day`, `hour` and so on. */
export const date_trunc = (unit: string, column: ColumnOrName): Column => invoke('date_trunc', unit, toColumn(column));
export const make_date = (years: Operand, months: Operand, days: Operand): Column =>
  on('make_date', years, months, days);
export const months_between = (end: ColumnOrName, start: ColumnOrName, roundOff = true): Column =>
  invoke('months_between', toColumn(end), toColumn(start), roundOff);
export const timestamp_add = (unit: string, count: Operand, column: ColumnOrName): Column =>
  invoke('timestampadd', unit, operand(count), toColumn(column));
export const timestamp_diff = (unit: string, start: ColumnOrName, end: ColumnOrName): Column =>
  invoke('timestampdiff', unit, toColumn(start), toColumn(end));
