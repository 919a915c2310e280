import type { Type } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import { typed } from '../physical-types.js';
import { quotePaths } from '../quoting.js';
import { Statement, type Sql } from '../statement.js';
import type { Reading } from './scan.js';

/** How a value in a file becomes one of the wanted type. */
export type Conversion =
  | { readonly kind: 'missing' | 'cast' | 'toText' | 'toBytes' }
  /** `oldCalendar` marks a file whose early dates are Julian. */
  | { readonly kind: 'time'; readonly zoned: boolean; readonly oldCalendar: boolean }
  | { readonly kind: 'array'; readonly element: Conversion }
  | { readonly kind: 'map'; readonly key: Conversion; readonly value: Conversion }
  | { readonly kind: 'struct'; readonly fields: readonly Column[] };

export interface Column {
  /** Among its siblings in the file. */
  readonly position: number;
  readonly conversion: Conversion;
}

export interface ParquetLayout {
  readonly format: 'parquet';
  readonly width: number;
  /** DuckDB casts later files to the types of the first, so only files for which this is equal may share a group. */
  readonly schema: string;
  /** By attribute id. */
  readonly columns: Readonly<Record<number, Column>>;
  /** Set when only some row groups of a file are wanted. */
  readonly rows?: readonly [first: number, end: number];
}

/** Names that DuckDB's reader keeps for itself. */
export const RESERVED_NAMES = ['file_row_number', 'file_index'];

function convertTime(statement: Statement, sql: string, type: Type, zoned: boolean, oldCalendar: boolean): string {
  const value = zoned ? `make_timestamp(epoch_us(${sql}))` : typed(sql, type);
  if (!oldCalendar) return value;
  const message =
    "Kindling does not support the value {} in a file written with Spark 2's calendar. Write the file again with Spark 3 or later.";
  const refusal = statement.fail('INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME', message, [value]);
  return `CASE WHEN ${value} < DATE '${type.kind === 'date' ? '1582-10-15' : '1900-01-01'}' THEN ${refusal} ELSE ${value} END`;
}

function convert(statement: Statement, sql: string, conversion: Conversion, type: Type): string {
  if (conversion.kind === 'time') return convertTime(statement, sql, type, conversion.zoned, conversion.oldCalendar);
  if (conversion.kind === 'array' && type.kind === 'array')
    return statement.mapList(sql, (item) => convert(statement, item, conversion.element, type.element));
  if (conversion.kind === 'map' && type.kind === 'map') {
    return statement.mapMap(
      sql,
      (key) => convert(statement, key, conversion.key, type.key),
      (value) => convert(statement, value, conversion.value, type.value),
    );
  }
  if (conversion.kind === 'struct' && type.kind === 'struct') {
    const member =
      ({ position, conversion: inner }: Column, i: number) =>
      (struct: string): string =>
        convert(statement, `struct_extract_at(${struct}, ${position + 1})`, inner, present(type.fields[i]).type);
    return statement.mapStruct(
      sql,
      conversion.fields.map((column, i) => [`f${i}`, member(column, i)]),
    );
  }
  if (conversion.kind === 'toText' || conversion.kind === 'toBytes')
    return `${conversion.kind === 'toText' ? 'decode' : 'encode'}(${sql})`;
  return typed(conversion.kind === 'missing' ? 'NULL' : sql, type);
}

export function readParquet(
  statement: Statement,
  paths: readonly string[],
  { width, columns, rows }: ParquetLayout,
): Reading {
  return {
    from: `read_parquet(${quotePaths(paths)}, hive_partitioning = false) AS t(${Array.from({ length: width }, (_, i) => `p${i}`).join(', ')})`,
    where: rows && `file_row_number >= ${rows[0]} AND file_row_number < ${rows[1]}`,
    column: ({ id, type }) => {
      const { position, conversion } = present(columns[id]);
      return convert(statement, `p${position}`, conversion, type);
    },
  };
}

/** Decodes every value of a file, and gives one row. */
export const printFullRead = (path: string): Sql =>
  new Statement().finish(
    `SELECT max(hash(COLUMNS(*))) FROM read_parquet(${quotePaths([path])}, hive_partitioning = false)`,
  );
