// Parquet's types, as Spark reads them.
import type { FileMetaData, SchemaElement } from 'hyparquet';

import {
  BINARY,
  BOOLEAN,
  BYTE,
  DATE,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  MAX_PRECISION,
  SHORT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
  type Type,
} from '../../types/data-type.js';
import { present } from '../../types/errors.js';

export interface StoredField {
  readonly name: string;
  readonly stored: Stored;
}

export type Stored =
  /** `zoned` if DuckDB reads it as TIMESTAMPTZ. */
  | { readonly kind: 'leaf'; readonly type: Type; readonly zoned?: boolean }
  | { readonly kind: 'illegal'; readonly name: string }
  | { readonly kind: 'array'; readonly element: Stored }
  | { readonly kind: 'map'; readonly key: Stored; readonly value: Stored }
  | { readonly kind: 'struct'; readonly fields: readonly StoredField[] };

interface Node {
  readonly element: SchemaElement;
  readonly children: readonly Node[];
}

const PHYSICAL: Readonly<Record<string, Type>> = {
  BOOLEAN,
  INT32: INT,
  INT64: LONG,
  INT96: TIMESTAMP,
  FLOAT,
  DOUBLE,
  BYTE_ARRAY: BINARY,
  FIXED_LEN_BYTE_ARRAY: BINARY,
};
const ANNOTATED: Readonly<Record<string, Type>> = {
  STRING,
  UTF8: STRING,
  ENUM: STRING,
  JSON: STRING,
  BSON: BINARY,
  DATE,
  NULL: VOID,
  INT_8: BYTE,
  INT_16: SHORT,
  INT_32: INT,
  INT_64: LONG,
  UINT_8: SHORT,
  UINT_16: INT,
  UINT_32: LONG,
  UINT_64: decimal(20, 0),
  TIMESTAMP_MICROS: TIMESTAMP,
  TIMESTAMP_MILLIS: TIMESTAMP,
};

function leaf({
  type: physical = 'BYTE_ARRAY',
  logical_type: logical,
  converted_type: converted,
  precision,
  scale,
}: SchemaElement): Stored {
  if (logical?.type === 'TIMESTAMP' && logical.unit !== 'NANOS') {
    return { kind: 'leaf', type: logical.isAdjustedToUTC ? TIMESTAMP : TIMESTAMP_NTZ, zoned: logical.isAdjustedToUTC };
  }
  const annotation =
    logical?.type === 'INTEGER'
      ? `${logical.isSigned ? '' : 'U'}INT_${logical.bitWidth}`
      : (logical?.type ?? converted);
  const digits = logical?.type === 'DECIMAL' ? logical : { precision: precision ?? 0, scale: scale ?? 0 };
  if (annotation === 'DECIMAL' && digits.precision <= MAX_PRECISION)
    return { kind: 'leaf', type: decimal(digits.precision, digits.scale) };
  const type = annotation === undefined ? PHYSICAL[physical] : ANNOTATED[annotation];
  return type
    ? { kind: 'leaf', type }
    : {
        kind: 'illegal',
        name: `${physical} (${annotation === 'TIMESTAMP' ? 'TIMESTAMP in nanoseconds' : annotation})`,
      };
}

const fieldsOf = (node: Node): StoredField[] =>
  node.children.map((child) => ({ name: child.element.name, stored: storedAs(child) }));

function valueOf(node: Node): Stored {
  const { element, children } = node;
  const annotation = element.logical_type?.type ?? element.converted_type;
  const [repeated] = children;
  if (!repeated) return leaf(element);
  const [first, second] = repeated.children;
  if (annotation === 'LIST') {
    // Old writers repeat the element itself, with no group around it.
    const isBare =
      !first ||
      second !== undefined ||
      repeated.element.name === 'array' ||
      repeated.element.name === `${element.name}_tuple`;
    return { kind: 'array', element: isBare ? valueOf(repeated) : storedAs(first) };
  }
  if ((annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') && first && second)
    return { kind: 'map', key: storedAs(first), value: storedAs(second) };
  return annotation === undefined ? { kind: 'struct', fields: fieldsOf(node) } : { kind: 'illegal', name: annotation };
}

function storedAs(node: Node): Stored {
  return node.element.repetition_type === 'REPEATED' ? { kind: 'array', element: valueOf(node) } : valueOf(node);
}

export function storedFields({ schema }: FileMetaData): StoredField[] {
  let next = 0;
  const take = (): Node => {
    const element = present(schema[next++]);
    return { element, children: Array.from({ length: element.num_children ?? 0 }, take) };
  };
  return fieldsOf(take());
}
