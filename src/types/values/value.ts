import { VOID, type Type } from '../data-type.js';
import { present } from '../errors.js';
import { formatPlain, parseExact, rescale } from './decimal.js';

/**
 * A value inside the engine, exact and read with its type. BIGINT, timestamps and day-time intervals (in
 * microseconds) and decimals (unscaled) are bigints. Dates are days, and year-month intervals months.
 * A struct is an array of its fields, and a map an array of pairs.
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

/** A value inside a plan, where it must survive JSON: bigints, decimals, odd doubles and bytes are text. */
export type Datum = null | boolean | number | string | readonly Datum[];

/** Rows of a result, a column at a time. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly (readonly Value[])[];
}

export const itemsOf = <T>(value: T): readonly T[] => value as readonly T[];

/** Converts each member of an array, a map or a struct. */
function mapMembers<From, To>(value: From, type: Type, convert: (member: From, type: Type) => To): (To | To[])[] {
  if (type.kind === 'array') return itemsOf(value).map((item) => convert(item, type.element));
  if (type.kind === 'map') {
    return itemsOf(value).map((pair) => itemsOf(pair).map((item, i) => convert(item, i === 0 ? type.key : type.value)));
  }
  return itemsOf(value).map((item, i) => convert(item, (type.kind === 'struct' && type.fields[i]?.type) || VOID));
}

export function toDatum(value: Value, type: Type): Datum {
  if (typeof value === 'bigint')
    return formatPlain({ unscaled: value, scale: type.kind === 'decimal' ? type.scale : 0 });
  if (typeof value === 'number') return Object.is(value, -0) ? '-0.0' : Number.isFinite(value) ? value : String(value);
  if (value === null || typeof value !== 'object') return value;
  return value instanceof Uint8Array
    ? Buffer.from(value).toString('hex')
    : mapMembers<Value, Datum>(value, type, toDatum);
}

export function fromDatum(datum: Datum, type: Type): Value {
  if (datum !== null && typeof datum === 'object') return mapMembers<Datum, Value>(datum, type, fromDatum);
  if (typeof datum !== 'string' || type.kind === 'string') return datum;
  if (type.kind === 'binary') return Buffer.from(datum, 'hex');
  if (type.kind === 'decimal') return rescale(present(parseExact(datum)), type.scale);
  return type.kind === 'float' || type.kind === 'double' ? Number(datum) : BigInt(datum);
}

export function rowsOf({ length, columns }: Batch): Value[][] {
  return Array.from({ length }, (_, row) => columns.map((column) => column[row] ?? null));
}
