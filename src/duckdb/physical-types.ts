import type { Type } from '../types/data-type.js';
import { present } from '../types/errors.js';

/** Timestamps are zoneless microseconds, and intervals plain counts. */
const SIMPLE: Partial<Record<Type['kind'], string>> = {
  void: 'INTEGER',
  boolean: 'BOOLEAN',
  byte: 'TINYINT',
  short: 'SMALLINT',
  integer: 'INTEGER',
  long: 'BIGINT',
  float: 'FLOAT',
  double: 'DOUBLE',
  string: 'VARCHAR',
  binary: 'BLOB',
  date: 'DATE',
  timestamp: 'TIMESTAMP',
  timestamp_ntz: 'TIMESTAMP',
  yearMonth: 'INTEGER',
  dayTime: 'BIGINT',
};

/** The DuckDB type that holds values of `type`. A struct's fields are `f0`, `f1` and so on. */
export function physicalType(type: Type): string {
  switch (type.kind) {
    case 'decimal':
      return `DECIMAL(${type.precision},${type.scale})`;
    case 'array':
      return `${physicalType(type.element)}[]`;
    case 'map':
      return `MAP(${physicalType(type.key)}, ${physicalType(type.value)})`;
    case 'struct':
      return `STRUCT(${type.fields.map((member, i) => `f${i} ${physicalType(member.type)}`).join(', ')})`;
    default:
      return present(SIMPLE[type.kind]);
  }
}

export const typed = (sql: string, type: Type): string => `CAST(${sql} AS ${physicalType(type)})`;
