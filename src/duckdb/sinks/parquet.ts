import type { Attribute } from '../../functions/expression.js';
import { findType, structOf, type Type } from '../../types/data-type.js';
import { typeToJson } from '../../types/type-json.js';
import { columnOf, quoteIdentifier, quoteText } from '../quoting.js';
import type { Statement } from '../statement.js';
import type { Writing } from './files.js';

export interface ParquetOutput {
  readonly format: 'parquet';
  readonly codec: string;
}

/** Where Spark looks for the exact types, such as intervals, that Parquet's own cannot tell apart. */
export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';

/** Struct fields get their names back, and a TIMESTAMP is marked as an instant. */
function stored(statement: Statement, sql: string, type: Type): string {
  if (!findType(type, ({ kind }) => kind === 'struct' || kind === 'timestamp')) return sql;
  switch (type.kind) {
    case 'array':
      return statement.mapList(sql, (item) => stored(statement, item, type.element));
    case 'map':
      return statement.mapMap(
        sql,
        (key) => stored(statement, key, type.key),
        (value) => stored(statement, value, type.value),
      );
    case 'struct':
      return statement.mapStruct(
        sql,
        type.fields.map((member, i) => [
          quoteIdentifier(member.name),
          (struct) => stored(statement, `struct_extract(${struct}, 'f${i}')`, member.type),
        ]),
      );
    default:
      return `make_timestamptz(epoch_us(${sql}))`;
  }
}

export function writeParquet(statement: Statement, data: readonly Attribute[], { codec }: ParquetOutput): Writing {
  const schema = JSON.stringify(typeToJson(structOf(data)));
  return {
    columns: data.map(
      (column) => `${stored(statement, columnOf(column), column.type)} AS ${quoteIdentifier(column.name)}`,
    ),
    options: `FORMAT parquet, COMPRESSION ${quoteText(codec)}, WRITE_BLOOM_FILTER false, KV_METADATA {'${SPARK_SCHEMA_KEY}': encode(${quoteText(schema)})}`,
  };
}
