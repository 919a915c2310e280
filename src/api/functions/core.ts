import { parseExpressionText } from '../../sql/parser.js';
import { at } from '../../types/errors.js';
import { captureOrigin } from '../../types/origin.js';
import { Column, invoke, toColumn, valueExpression, type ColumnOrName, type ColumnOrValue } from '../column.js';
import type { DataFrame } from '../data-frame.js';
import { binary, on, unary, variadic } from './call.js';

/** The column of that name. `a.b` is a field or a qualified name, and backticks protect a dot. */
export const col = (name: string): Column => toColumn(name);
export const column = col;
/** A constant. A whole number is an INT or a BIGINT, and any other a DOUBLE. */
export const lit = (value: ColumnOrValue): Column => new Column(valueExpression(value));
/** An expression written in SQL. */
export const expr = (sql: string): Column => new Column(at(captureOrigin(), () => parseExpressionText(sql)));
/** Asks that a join send this DataFrame whole to every task. */
export const broadcast = (data: DataFrame): DataFrame => data.derive({ kind: 'broadcast', input: data.frame });

export const asc = (key: ColumnOrName): Column => toColumn(key).asc();
export const desc = (key: ColumnOrName): Column => toColumn(key).desc();
export const asc_nulls_first = (key: ColumnOrName): Column => toColumn(key).asc_nulls_first();
export const asc_nulls_last = (key: ColumnOrName): Column => toColumn(key).asc_nulls_last();
export const desc_nulls_first = (key: ColumnOrName): Column => toColumn(key).desc_nulls_first();
export const desc_nulls_last = (key: ColumnOrName): Column => toColumn(key).desc_nulls_last();

/** Starts a CASE. Go on with `.when` and `.otherwise`. */
export const when = (condition: Column, value: ColumnOrValue): Column => invoke('when', condition, value);
/** The first value that is not NULL. */
export const coalesce = variadic('coalesce');
export const greatest = variadic('greatest');
export const least = variadic('least');
export const nvl = binary('nvl');
export const ifnull = binary('ifnull');
export const nvl2 = (test: ColumnOrName, ifSet: ColumnOrName, ifNull: ColumnOrName): Column =>
  on('nvl2', test, ifSet, ifNull);
export const nullif = binary('nullif');
export const nullifzero = unary('nullifzero');
export const zeroifnull = unary('zeroifnull');
export const nanvl = binary('nanvl');
export const equal_null = binary('equal_null');
export const isnull = unary('isnull');
export const isnotnull = unary('isnotnull');
export const isnan = unary('isnan');
export const raise_error = (message: Column | string): Column => invoke('raise_error', message);

export const array = variadic('array');
/** Each field is named after its column or its alias. */
export const struct = variadic('struct');
export const named_struct = variadic('named_struct');
/** Keys and values in turn. */
export const create_map = variadic('map');
export const map_from_arrays = binary('map_from_arrays');
export const map_keys = unary('map_keys');
export const map_values = unary('map_values');
export const size = unary('size');
export const array_distinct = unary('array_distinct');
/** Counts from 0, and is NULL outside the array. */
export const get = binary('get');
/** Counts from 1, or from the end if negative. */
export const element_at = (holder: ColumnOrName, key: ColumnOrValue): Column =>
  invoke('element_at', toColumn(holder), key);
export const try_element_at = binary('try_element_at');
export const array_contains = (list: ColumnOrName, value: ColumnOrValue): Column =>
  invoke('array_contains', toColumn(list), value);
export const array_position = (list: ColumnOrName, value: ColumnOrValue): Column =>
  invoke('array_position', toColumn(list), value);
export const array_join = (list: ColumnOrName, separator: string, forNull?: string): Column =>
  invoke('array_join', toColumn(list), separator, ...(forNull === undefined ? [] : [forNull]));
export const slice = (list: ColumnOrName, start: ColumnOrName | number, length: ColumnOrName | number): Column =>
  on('slice', list, start, length);
export const sort_array = (list: ColumnOrName, ascending = true): Column =>
  invoke('sort_array', toColumn(list), ascending);
