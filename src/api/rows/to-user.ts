import Big from 'big.js';

import type { Field, Type } from '../../types/data-type.js';
import { floorDiv } from '../../types/datetime/calendar.js';
import { formatPlain } from '../../types/values/decimal.js';
import { itemsOf, type Value } from '../../types/values/value.js';

/** A value of a row. docs/from-pyspark.md says which type each of Spark's becomes. */
export type RowValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Big
  | Uint8Array
  | RowValue[]
  | Map<RowValue, RowValue>
  | { months: number }
  | { microseconds: number | bigint }
  | Row;

export interface Row {
  [column: string]: RowValue;
}

const MILLIS_PER_DAY = 86_400_000;

const exactNumber = (value: bigint): number | bigint => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

/** A second `a` is `a_1`, unless a column has that name already. */
export function distinctNames(names: readonly string[]): string[] {
  const [given, used] = [new Set(names), new Set<string>()];
  return names.map((name) => {
    let key = name;
    for (let n = 1; used.has(key) || (key !== name && given.has(key)); n++) key = `${name}_${n}`;
    used.add(key);
    return key;
  });
}

function converter(type: Type): (value: NonNullable<Value>) => RowValue {
  switch (type.kind) {
    case 'long':
      return (value) => exactNumber(value as bigint);
    case 'decimal':
      return (value) => new Big(formatPlain({ unscaled: value as bigint, scale: type.scale }));
    case 'date':
      return (value) => new Date((value as number) * MILLIS_PER_DAY);
    case 'timestamp':
    case 'timestamp_ntz':
      return (value) => new Date(Number(floorDiv(value as bigint, 1000n)));
    case 'yearMonth':
      return (value) => ({ months: value as number });
    case 'dayTime':
      return (value) => ({ microseconds: exactNumber(value as bigint) });
    case 'array': {
      const element = nullable(type.element);
      return (value) => itemsOf<Value>(value).map(element);
    }
    case 'map': {
      const [key, item] = [nullable(type.key), nullable(type.value)];
      return (value) =>
        new Map(
          itemsOf<Value>(value)
            .map(itemsOf)
            .map((pair) => [key(pair[0]), item(pair[1])]),
        );
    }
    case 'struct': {
      const row = rowMaker(type.fields);
      return (value) => row(itemsOf<Value>(value));
    }
    default:
      return (value) => value as RowValue;
  }
}

function nullable(type: Type): (value: Value | undefined) => RowValue {
  const convert = converter(type);
  return (value) => (value === null || value === undefined ? null : convert(value));
}

export function rowMaker(fields: readonly Field[]): (values: readonly Value[]) => Row {
  const names = distinctNames(fields.map(({ name }) => name));
  const converters = fields.map(({ type }) => nullable(type));
  // A copy of this has each name as its own property, even `__proto__`.
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  return (values) => {
    const row = { ...blank };
    for (const [i, name] of names.entries()) row[name] = converters[i]?.(values[i]) ?? null;
    return row;
  };
}
