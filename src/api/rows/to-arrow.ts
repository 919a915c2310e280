import * as arrow from 'apache-arrow';

import { entryOf, type Field, type Type } from '../../types/data-type.js';
import { internalError } from '../../types/errors.js';
import { itemsOf, type Batch, type Value } from '../../types/values/value.js';
import { distinctNames } from './to-user.js';

const arrowField = ({ name, type, nullable }: Field): arrow.Field => new arrow.Field(name, arrowType(type), nullable);

function arrowType(type: Type): arrow.DataType {
  switch (type.kind) {
    case 'void':
      return new arrow.Null();
    case 'boolean':
      return new arrow.Bool();
    case 'byte':
      return new arrow.Int8();
    case 'short':
      return new arrow.Int16();
    case 'integer':
      return new arrow.Int32();
    case 'long':
      return new arrow.Int64();
    case 'float':
      return new arrow.Float32();
    case 'double':
      return new arrow.Float64();
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, 128);
    case 'string':
      return new arrow.Utf8();
    case 'binary':
      return new arrow.Binary();
    case 'date':
      return new arrow.DateDay();
    case 'timestamp':
      return new arrow.TimestampMicrosecond('UTC');
    case 'timestamp_ntz':
      return new arrow.TimestampMicrosecond();
    case 'yearMonth':
      return new arrow.IntervalYearMonth();
    case 'dayTime':
      return new arrow.DurationMicrosecond();
    case 'array':
      return new arrow.List(arrowField({ name: 'element', type: type.element, nullable: type.containsNull }));
    case 'map': {
      const entry = new arrow.Struct([
        arrowField({ name: 'key', type: type.key, nullable: false }),
        arrowField({ name: 'value', type: type.value, nullable: true }),
      ]);
      return new arrow.Map_(new arrow.Field('entries', entry, false));
    }
    case 'struct':
      return new arrow.Struct(type.fields.map(arrowField));
    default:
      throw internalError(`A ${type.kind} has no Arrow type.`);
  }
}

function bitmap(bits: readonly boolean[]): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 64) * 8);
  for (const [i, bit] of bits.entries()) if (bit) bytes[i >> 3] = (bytes[i >> 3] ?? 0) | (1 << (i & 7));
  return bytes;
}

function offsetsOf(items: readonly { readonly length: number }[]): Int32Array {
  const offsets = new Int32Array(items.length + 1);
  for (const [i, { length }] of items.entries()) offsets[i + 1] = (offsets[i] ?? 0) + length;
  return offsets;
}

/** Buffers are filled directly, since Arrow's builders take timestamps in milliseconds. */
function buffersOf(values: readonly Value[], type: Type, target: arrow.DataType): object {
  if (type.kind === 'struct')
    return {
      children: type.fields.map((each, i) =>
        toData(
          values.map((row) => itemsOf<Value>(row ?? [])[i] ?? null),
          each.type,
          target.children[i]?.type as arrow.DataType,
        ),
      ),
    };
  if (type.kind === 'array' || type.kind === 'map') {
    const lists = values.map((list) => itemsOf<Value>(list ?? []));
    return {
      valueOffsets: offsetsOf(lists),
      child: toData(
        lists.flatMap((list) => list),
        type.kind === 'array' ? type.element : entryOf(type),
        target.children[0]?.type as arrow.DataType,
      ),
    };
  }
  if (type.kind === 'string' || type.kind === 'binary') {
    const bytes = values.map((value) => (value instanceof Uint8Array ? value : Buffer.from(String(value ?? ''))));
    return { valueOffsets: offsetsOf(bytes), data: new Uint8Array(Buffer.concat(bytes)) };
  }
  if (type.kind === 'boolean') return { data: bitmap(values.map((value) => value === true)) };
  if (type.kind === 'decimal')
    return {
      data: new Uint32Array(
        BigInt64Array.from(values.flatMap((value) => [(value ?? 0n) as bigint, ((value ?? 0n) as bigint) >> 64n]))
          .buffer,
      ),
    };
  if (target.ArrayType === BigInt64Array)
    return { data: BigInt64Array.from(values, (value) => (value ?? 0n) as bigint) };
  return type.kind === 'void' ? {} : { data: (target.ArrayType as Float64ArrayConstructor).from(values, Number) };
}

function toData(values: readonly Value[], type: Type, target: arrow.DataType): arrow.Data {
  const known = values.map((value) => value !== null);
  const nullCount = known.filter((isKnown) => !isKnown).length;
  return arrow.makeData({
    type: target,
    length: values.length,
    nullCount,
    nullBitmap: bitmap(known),
    ...buffersOf(values, type, target),
  });
}

export function toArrowTable(columns: readonly Field[], batches: readonly Batch[]): arrow.Table {
  const names = distinctNames(columns.map(({ name }) => name));
  const schema = new arrow.Schema(columns.map((column, i) => arrowField({ ...column, name: names[i] ?? '' })));
  const recordBatch = (batch: Batch): arrow.RecordBatch => {
    const children = columns.map(({ type }, i) => toData(batch.columns[i] ?? [], type, arrowType(type)));
    return new arrow.RecordBatch(
      schema,
      arrow.makeData({ type: new arrow.Struct(schema.fields), length: batch.length, children }),
    );
  };
  return new arrow.Table(schema, batches.map(recordBatch));
}
