// A program's values, on their way into a plan.
import { inspect } from 'node:util';

import type Big from 'big.js';

import type { Expression } from '../../plan/unresolved.js';
import { decimalLiteral } from '../../sql/literals.js';
import {
  arrayOf,
  BINARY,
  BOOLEAN,
  DAY_TO_SECOND,
  decimal,
  DOUBLE,
  field,
  INT,
  INTEGER_BITS,
  isIntegral,
  LONG,
  mapOf,
  STRING,
  structOf,
  TIMESTAMP,
  VOID,
  YEAR_TO_MONTH,
  type Field,
  type Struct,
  type Type,
} from '../../types/data-type.js';
import { invalidArgument, KindlingError } from '../../types/errors.js';
import { checkNesting } from '../../types/limits.js';
import { sqlName } from '../../types/type-text.js';
import { fitDecimal, parseExact } from '../../types/values/decimal.js';
import { toDatum, type Value } from '../../types/values/value.js';

export type LiteralValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Big
  | Uint8Array
  | { readonly months: number }
  | { readonly microseconds: number | bigint }
  | readonly LiteralValue[];

const show = (value: unknown): string =>
  inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 60 });

/** By its shape, since the user's copy of big.js may not be ours. */
const isBig = (value: unknown): value is Big =>
  typeof value === 'object' && value !== null && 'toFixed' in value && 'c' in value && 'e' in value;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !isBig(value);
}

const onlyKey = (value: unknown): string | undefined =>
  isRecord(value) && Object.keys(value).length === 1 ? Object.keys(value)[0] : undefined;

function scalarType(value: unknown): Type | undefined {
  if (value === null || value === undefined) return VOID;
  if (typeof value === 'number') return Number.isSafeInteger(value) && !Object.is(value, -0) ? LONG : DOUBLE;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? LONG : decimal(38, 0);
  if (typeof value !== 'object')
    return typeof value === 'string' ? STRING : typeof value === 'boolean' ? BOOLEAN : undefined;
  return value instanceof Date
    ? TIMESTAMP
    : value instanceof Uint8Array
      ? BINARY
      : isBig(value)
        ? decimal(38, 18)
        : undefined;
}

/** The type that holds all of `values`. Numbers are BIGINT if all are whole, and otherwise DOUBLE. */
export function inferType(given: readonly unknown[], place: string, depth = 0): Type {
  checkNesting(depth, 'data');
  const values = given.filter((value) => value !== null && value !== undefined);
  const inner = (members: readonly unknown[], name = place): Type => inferType(members, name, depth + 1);
  if (values.length === 0) return VOID;
  if (values.every(Array.isArray)) return arrayOf(inner(values.flat()));
  if (values.every((value) => value instanceof Map))
    return mapOf(
      inner(values.flatMap((map): unknown[] => [...map.keys()])),
      inner(values.flatMap((map): unknown[] => [...map.values()])),
    );
  if (values.every(isRecord)) {
    return structOf(
      [...new Set(values.flatMap(Object.keys))].map((name) =>
        field(
          name,
          inner(
            values.map((row) => ownValue(row, name)),
            name,
          ),
        ),
      ),
    );
  }
  const types = [...new Map(values.map(scalarType).map((type) => [type?.kind, type])).values()];
  if (types.length === 1 && types[0]) return types[0];
  if (types.every((type) => type === LONG || type === DOUBLE)) return DOUBLE;
  const odd = values.find((value) => scalarType(value)?.kind !== scalarType(values[0])?.kind);
  throw new KindlingError(
    'CANNOT_MERGE_TYPE',
    `No type holds the values of \`${place}\`, such as ${show(values[0])}${odd === undefined ? '' : ` and ${show(odd)}`}. Convert them to one type.`,
  );
}

const ownValue = (row: Record<string, unknown>, name: string): unknown =>
  Object.hasOwn(row, name) || !(name in Object.prototype) ? row[name] : undefined;

function wholeNumber(value: unknown, bits: number): number | bigint | undefined {
  const whole = typeof value === 'bigint' ? value : Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
  return whole === undefined || BigInt.asIntN(bits, whole) !== whole ? undefined : bits === 64 ? whole : Number(whole);
}

function structValue(value: unknown, { fields }: Struct, place: string): Value | undefined {
  const member = (item: unknown, each: Field): Value =>
    toValue(item, each.type, each.nullable, `${place}, field \`${each.name}\``);
  if (Array.isArray(value))
    return value.length === fields.length ? fields.map((each, i) => member(value[i], each)) : undefined;
  return isRecord(value) ? fields.map((each) => member(ownValue(value, each.name), each)) : undefined;
}

function convert(value: unknown, type: Type, place: string): Value | undefined {
  if (isIntegral(type)) return wholeNumber(value, INTEGER_BITS[type.kind]);
  const millis = value instanceof Date && !Number.isNaN(value.getTime()) ? value.getTime() : undefined;
  switch (type.kind) {
    case 'boolean':
      return typeof value === 'boolean' ? value : undefined;
    case 'float':
    case 'double':
      if (typeof value === 'bigint' && BigInt(Number(value)) === value) return convert(Number(value), type, place);
      return typeof value !== 'number' ? undefined : type.kind === 'float' ? Math.fround(value) : value;
    case 'decimal': {
      const exact =
        isBig(value) || ['number', 'bigint', 'string'].includes(typeof value) ? parseExact(String(value)) : undefined;
      return exact && fitDecimal(exact, type);
    }
    case 'string':
      return ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
        ? String(value).toWellFormed()
        : undefined;
    case 'binary':
      return value instanceof Uint8Array ? value : undefined;
    case 'date':
      return millis === undefined ? undefined : Math.floor(millis / 86_400_000);
    case 'timestamp':
    case 'timestamp_ntz':
      return millis === undefined ? undefined : BigInt(millis) * 1000n;
    case 'yearMonth':
    case 'dayTime':
      return isRecord(value)
        ? type.kind === 'dayTime'
          ? wholeNumber(value.microseconds, 64)
          : wholeNumber(value.months, 32)
        : undefined;
    case 'array':
      return Array.isArray(value)
        ? Array.from(value, (item) => toValue(item, type.element, type.containsNull, place))
        : undefined;
    case 'map': {
      const pairs: [unknown, unknown][] | undefined =
        value instanceof Map ? [...value] : isRecord(value) ? Object.entries(value) : undefined;
      return pairs?.map(([key, item]) => [
        toValue(key, type.key, false, place),
        toValue(item, type.value, type.valueContainsNull, place),
      ]);
    }
    case 'struct':
      return structValue(value, type, place);
    default:
      return undefined;
  }
}

export function toValue(value: unknown, type: Type, nullable: boolean, place: string): Value {
  if (value === null || value === undefined) {
    if (nullable) return null;
    throw new KindlingError('FIELD_NOT_NULLABLE', `${place} is null, and its type does not allow that.`);
  }
  const converted = convert(value, type, place);
  if (converted !== undefined) return converted;
  throw new KindlingError(
    'FIELD_DATA_TYPE_UNACCEPTABLE',
    `${place} is ${show(value)}, which is no ${sqlName(type)}. Convert the value, or change the schema.`,
  );
}

/** A whole number is an INT if it fits, as in PySpark. */
export function literalOf(value: unknown): Expression {
  const intervalType = { months: YEAR_TO_MONTH, microseconds: DAY_TO_SECOND }[onlyKey(value) ?? ''];
  const general = value === undefined ? undefined : (intervalType ?? scalarType(value));
  const type = general === LONG && typeof value === 'number' && value === (value | 0) ? INT : general;
  const literal =
    type?.kind === 'decimal'
      ? decimalLiteral(String(value))
      : type && ({ kind: 'literal', value: toDatum(toValue(value, type, true, 'A literal'), type), type } as const);
  if (literal) return literal;
  throw invalidArgument(
    `${show(value)} cannot be a literal. Use a Column, null, a boolean, a number, a string, a Date, a Big, bytes or an array.`,
  );
}
