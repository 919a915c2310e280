// Values in and out of DuckDB's raw vectors.
import { entryOf, type Type } from '../types/data-type.js';
import { internalError, present } from '../types/errors.js';
import type { Value } from '../types/values/value.js';
import { duckdb, type LogicalType, type Vector } from './bindings.js';
import { physicalType } from './physical-types.js';

interface Numbers {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): Record<number, number | bigint>;
}

const ARRAYS: Partial<Record<Type['kind'], Numbers>> = {
  void: Int32Array,
  boolean: Uint8Array,
  byte: Int8Array,
  short: Int16Array,
  integer: Int32Array,
  long: BigInt64Array,
  float: Float32Array,
  double: Float64Array,
  date: Int32Array,
  timestamp: BigInt64Array,
  timestamp_ntz: BigInt64Array,
  yearMonth: Int32Array,
  dayTime: BigInt64Array,
};

/** A string is a length, then either its bytes or a pointer to them. A list is an offset and a length. */
const ENTRY_BYTES = 16;
const MAX_INLINED = 12;

function arrayFor(type: Type): Numbers {
  if (type.kind !== 'decimal') return present(ARRAYS[type.kind]);
  return type.precision <= 4 ? Int16Array : type.precision <= 9 ? Int32Array : BigInt64Array;
}

/** Such a decimal takes two words. */
const isWide = (type: Type): boolean => type.kind === 'decimal' && type.precision > 18;

/** A copy, so that it is aligned and outlives the vector. */
const bytesOf = (vector: Vector, count: number): ArrayBuffer =>
  new Uint8Array(duckdb().vector_get_data(vector, count)).buffer;

function stringReader(vector: Vector, length: number, asText: boolean): (row: number) => Value {
  const bytes = Buffer.from(bytesOf(vector, length * ENTRY_BYTES));
  return (row) => {
    const start = row * ENTRY_BYTES + 4;
    const size = bytes.readUInt32LE(start - 4);
    if (size <= MAX_INLINED)
      return asText ? bytes.toString('utf8', start, start + size) : new Uint8Array(bytes.subarray(start, start + size));
    const far = duckdb().get_data_from_pointer(bytes.buffer, start + 4, size);
    return asText ? Buffer.from(far.buffer, far.byteOffset, size).toString() : new Uint8Array(far);
  };
}

function reader(vector: Vector, type: Type, length: number): (row: number) => Value {
  if (type.kind === 'string' || type.kind === 'binary') return stringReader(vector, length, type.kind === 'string');
  if (type.kind === 'struct') {
    const members = type.fields.map((member, i) =>
      readVector(duckdb().struct_vector_get_child(vector, i), member.type, length),
    );
    return (row) => members.map((column) => column[row] ?? null);
  }
  if (type.kind === 'array' || type.kind === 'map') {
    const items = readVector(
      duckdb().list_vector_get_child(vector),
      type.kind === 'array' ? type.element : entryOf(type),
      duckdb().list_vector_get_size(vector),
    );
    const spans = new Uint32Array(bytesOf(vector, length * ENTRY_BYTES));
    return (row) => items.slice(spans[row * 4], (spans[row * 4] ?? 0) + (spans[row * 4 + 2] ?? 0));
  }
  const Words = arrayFor(type);
  const words = new Words(bytesOf(vector, length * Words.BYTES_PER_ELEMENT * (isWide(type) ? 2 : 1)));
  if (isWide(type))
    return (row) => ((words[2 * row + 1] as bigint) << 64n) + BigInt.asUintN(64, words[2 * row] as bigint);
  if (type.kind === 'decimal') return (row) => BigInt(words[row] ?? 0);
  return type.kind === 'boolean' ? (row): Value => words[row] !== 0 : (row): Value => words[row] ?? null;
}

export function readVector(vector: Vector, type: Type, length: number): Value[] {
  if (length === 0) return [];
  const validity = duckdb().vector_get_validity(vector, Math.ceil(length / 64) * 8) as Uint8Array | null;
  const read = reader(vector, type, length);
  const values = new Array<Value>(length);
  for (let row = 0; row < length; row++)
    values[row] = validity === null || ((validity[row >> 3] ?? 0) & (1 << (row & 7))) !== 0 ? read(row) : null;
  return values;
}

function writeLists(vector: Vector, element: Type, lists: readonly Value[]): ArrayBuffer {
  const spans = new Uint32Array(lists.length * 4);
  const items: Value[] = [];
  for (const [row, list] of lists.entries()) {
    spans[row * 4] = items.length;
    for (const item of (list ?? []) as readonly Value[]) items.push(item);
    spans[row * 4 + 2] = items.length - (spans[row * 4] ?? 0);
  }
  duckdb().list_vector_reserve(vector, items.length);
  duckdb().list_vector_set_size(vector, items.length);
  writeVector(duckdb().list_vector_get_child(vector), element, items);
  return spans.buffer;
}

function packNumbers(type: Type, values: readonly Value[]): ArrayBuffer {
  const Words = arrayFor(type);
  const buffer = new ArrayBuffer(values.length * Words.BYTES_PER_ELEMENT * (isWide(type) ? 2 : 1));
  const words = new Words(buffer);
  for (const [row, value] of values.entries()) {
    if (value === null) continue;
    if (isWide(type))
      [words[2 * row], words[2 * row + 1]] = [BigInt.asIntN(64, value as bigint), (value as bigint) >> 64n];
    else words[row] = Words === BigInt64Array ? (value as bigint) : Number(value);
  }
  return buffer;
}

export function writeVector(vector: Vector, type: Type, values: readonly Value[]): void {
  if (type.kind === 'map' || type.kind === 'struct')
    throw internalError(`A JavaScript function cannot give a ${type.kind}.`);
  if (values.length === 0) return;
  const api = duckdb();
  const validity = new Uint8Array(Math.ceil(values.length / 64) * 8).fill(0xff);
  for (const [row, value] of values.entries()) {
    if (value === null) validity[row >> 3] = (validity[row >> 3] ?? 0) & ~(1 << (row & 7));
    else if (type.kind === 'string') api.vector_assign_string_element(vector, row, value as string);
    else if (type.kind === 'binary') api.vector_assign_string_element_len(vector, row, value as Uint8Array);
  }
  if (type.kind !== 'string' && type.kind !== 'binary') {
    const data = type.kind === 'array' ? writeLists(vector, type.element, values) : packNumbers(type, values);
    api.copy_data_to_vector(vector, 0, data, 0, data.byteLength);
  }
  api.vector_ensure_validity_writable(vector);
  api.copy_data_to_vector_validity(vector, 0, validity.buffer, 0, validity.length);
}

export function logicalType(type: Type): LogicalType {
  const api = duckdb();
  if (type.kind === 'decimal') return api.create_decimal_type(type.precision, type.scale);
  if (type.kind === 'array') return api.create_list_type(logicalType(type.element));
  if (type.kind === 'map') return api.create_map_type(logicalType(type.key), logicalType(type.value));
  if (type.kind === 'struct') {
    const members = type.fields.map((member) => logicalType(member.type));
    return api.create_struct_type(
      members,
      members.map((_, i) => `f${i}`),
    );
  }
  return api.create_logical_type(api.Type[physicalType(type) as keyof typeof api.Type]);
}
