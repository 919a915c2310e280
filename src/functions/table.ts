import { AnalysisException, internalError, unsupported } from '../types/errors.js';
import { didYouMean, quoteName } from '../types/names.js';
import { collecting } from './aggregate/collecting.js';
import { correlation } from './aggregate/correlation.js';
import { picking } from './aggregate/picking.js';
import { statistics } from './aggregate/statistics.js';
import { totals } from './aggregate/totals.js';
import type { AggregateFunction, FunctionRow, LoweredFunction } from './definition.js';
import { arithmetic } from './scalar/arithmetic.js';
import { bitwise } from './scalar/bitwise.js';
import { collections } from './scalar/collections.js';
import { conditions } from './scalar/conditions.js';
import { csv } from './scalar/csv.js';
import { dateArithmetic } from './scalar/date-arithmetic.js';
import { dateFields } from './scalar/date-fields.js';
import { dateText } from './scalar/date-text.js';
import { hashes } from './scalar/hashes.js';
import { math } from './scalar/math.js';
import { patterns } from './scalar/patterns.js';
import { predicates } from './scalar/predicates.js';
import { rounding } from './scalar/rounding.js';
import { strings } from './scalar/strings.js';
import { SPARK_FUNCTION_NAMES } from './spark-names.js';

export const FAMILIES: Readonly<Record<string, readonly FunctionRow[]>> = {
  Aggregates: [...totals, ...statistics, ...correlation, ...picking, ...collecting],
  'Comparisons and conditions': [...predicates, ...conditions],
  Numbers: [...arithmetic, ...rounding, ...math, ...bitwise],
  Strings: [...strings, ...patterns, ...csv],
  'Dates and times': [...dateFields, ...dateArithmetic, ...dateText],
  'Arrays, maps and structs': collections,
  Hashes: hashes,
};

const BY_NAME = new Map(
  Object.values(FAMILIES)
    .flat()
    .flatMap((row) => [row.name, ...(row.aliases ?? [])].map((name) => [name, row] as const)),
);

/** `name` is in lower case. */
export function functionNamed(name: string): FunctionRow {
  const row = BY_NAME.get(name);
  if (row) return row;
  if (SPARK_FUNCTION_NAMES.includes(name)) throw unsupported(`the function ${quoteName(name)}`);
  const callable = [...BY_NAME.keys()].filter((known) => /^[a-z]/.test(known));
  throw new AnalysisException(
    'UNRESOLVED_ROUTINE',
    `There is no function ${quoteName(name)}.${didYouMean(name, callable)}`,
  );
}

export function loweredFunction(name: string): LoweredFunction {
  const row = functionNamed(name);
  if ('sql' in row) return row;
  throw internalError(`${name} has no SQL of its own.`);
}

export function aggregateFunction(name: string): AggregateFunction {
  const row = functionNamed(name);
  if ('states' in row) return row;
  throw internalError(`${name} is not an aggregate.`);
}
