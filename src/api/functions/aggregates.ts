import { flatten, invoke, invokeDistinct, toColumn, type Column, type ColumnOrName, type Several } from '../column.js';
import { binary, unary } from './call.js';

/** Counts values that are not NULL; `count('*')` counts rows. */
export const count = unary('count');
export const count_distinct = (...columns: Several<ColumnOrName>): Column =>
  invokeDistinct(
    'count',
    flatten(columns).map((each) => toColumn(each)),
  );
export const countDistinct = count_distinct;
export const sum_distinct = (column: ColumnOrName): Column => invokeDistinct('sum', [toColumn(column)]);
export const mean = unary('avg');
export const count_if = unary('count_if');
export const sum = unary('sum');
export const avg = unary('avg');
export const min = unary('min');
export const max = unary('max');
export const median = unary('median');
export const stddev = unary('stddev');
export const std = unary('std');
export const stddev_samp = unary('stddev_samp');
export const stddev_pop = unary('stddev_pop');
export const variance = unary('variance');
export const var_samp = unary('var_samp');
export const var_pop = unary('var_pop');
export const skewness = unary('skewness');
export const kurtosis = unary('kurtosis');
export const corr = binary('corr');
export const covar_samp = binary('covar_samp');
export const covar_pop = binary('covar_pop');
export const bool_and = unary('bool_and');
export const bool_or = unary('bool_or');
export const every = unary('every');
export const some = unary('some');
export const collect_list = unary('collect_list');
export const collect_set = unary('collect_set');
export const array_agg = unary('array_agg');
export const min_by = binary('min_by');
export const max_by = binary('max_by');

const picking =
  (name: string) =>
  (column: ColumnOrName, ignorenulls: boolean | { readonly ignorenulls?: boolean } = false): Column =>
    invoke(name, toColumn(column), typeof ignorenulls === 'object' ? (ignorenulls.ignorenulls ?? false) : ignorenulls);

export const first = picking('first');
export const last = picking('last');
export const first_value = picking('first_value');
export const last_value = picking('last_value');
export const any_value = picking('any_value');
