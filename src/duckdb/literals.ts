import type { Attribute } from '../functions/expression.js';
import { arrayOf, entryOf, isNested, structOf, type Type } from '../types/data-type.js';
import { present } from '../types/errors.js';
import { itemsOf, type Datum } from '../types/values/value.js';
import { typed } from './physical-types.js';
import { columnOf, quoteText, selectList } from './quoting.js';
import type { Statement } from './statement.js';

/** From the text that a value has in a plan. */
function decode(statement: Statement, sql: string, type: Type): string {
  switch (type.kind) {
    case 'array':
      return statement.mapList(sql, (item) => decode(statement, item, type.element));
    case 'map':
      return `map_from_entries(${statement.mapList(sql, (pair) => decode(statement, pair, entryOf(type)))})`;
    case 'struct':
      return statement.mapStruct(
        sql,
        type.fields.map((member, i) => [
          `f${i}`,
          (struct) => decode(statement, `struct_extract(${struct}, 'f${i}')`, member.type),
        ]),
      );
    case 'date':
      return `(DATE '1970-01-01' + CAST(${sql} AS INTEGER))`;
    case 'timestamp':
    case 'timestamp_ntz':
      return `make_timestamp(CAST(${sql} AS BIGINT))`;
    case 'binary':
      return `unhex(${sql})`;
    default:
      return typed(sql, type);
  }
}

/** Every leaf is read as text, so that no digit is lost on the way. */
function jsonShape(type: Type): unknown {
  if (type.kind === 'array' || type.kind === 'map')
    return [jsonShape(type.kind === 'map' ? entryOf(type) : type.element)];
  return type.kind === 'struct'
    ? Object.fromEntries(type.fields.map((member, i) => [`f${i}`, jsonShape(member.type)]))
    : 'VARCHAR';
}

function toJson(datum: Datum, type: Type): unknown {
  if (datum === null || !isNested(type)) return typeof datum === 'number' ? String(datum) : datum;
  if (type.kind !== 'struct')
    return itemsOf<Datum>(datum).map((item) => toJson(item, type.kind === 'map' ? entryOf(type) : type.element));
  return Object.fromEntries(
    itemsOf<Datum>(datum).map((item, i) => [`f${i}`, toJson(item, present(type.fields[i]).type)]),
  );
}

function fromJson(datum: Datum, type: Type): string {
  return `from_json(${quoteText(JSON.stringify(toJson(datum, type)))}, ${quoteText(JSON.stringify(jsonShape(type)))})`;
}

export function printLiteral(statement: Statement, value: Datum, type: Type): string {
  if (value === null) return typed('NULL', type);
  if (typeof value === 'boolean') return String(value);
  return decode(statement, isNested(type) ? fromJson(value, type) : quoteText(String(value)), type);
}

/** Rows that came from the driver. As one JSON text they parse far faster than as VALUES. */
export function printRows(
  statement: Statement,
  output: readonly Attribute[],
  rows: readonly (readonly Datum[])[],
): string {
  if (output.length === 0) return `SELECT ${selectList([])} FROM range(${rows.length})`;
  const columns = output.map(
    (column, i) => `${decode(statement, `struct_extract(given, 'f${i}')`, column.type)} AS ${columnOf(column)}`,
  );
  return `SELECT ${selectList(columns)} FROM (SELECT unnest(${fromJson(rows, arrayOf(structOf(output)))}) AS given)`;
}
