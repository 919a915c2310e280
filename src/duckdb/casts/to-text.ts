import type { JsFunction } from '../../functions/definition.js';
import { STRING, type Type } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import { formatScientific } from '../../types/values/decimal.js';
import { displayValue } from '../../types/values/text.js';
import type { Value } from '../../types/values/value.js';
import { toLocalSql } from '../time-zones.js';
import { printCast, type Casting } from './cast.js';

const exactText: JsFunction = ({ types, zone, ansi }, value: Value) => {
  const type = present(types[0]);
  if (type.kind === 'binary') return Buffer.from(value as Uint8Array).toString();
  return type.kind === 'decimal' && !ansi
    ? formatScientific({ unscaled: value as bigint, scale: type.scale })
    : displayValue(value, type, zone);
};

/** DuckDB prints such a date as Spark does, in any zone. */
export const isCommonEra = (time: string): string => `${time} BETWEEN DATE '0001-01-02' AND DATE '9999-12-30'`;

export function castToText(casting: Casting, x: string, from: Type): string {
  const { statement, mode, zone } = casting;
  const member = (holder: string, name: string | undefined, type: Type): string =>
    `coalesce(${printCast(casting, name === undefined ? holder : `struct_extract(${holder}, '${name}')`, type, STRING)}, 'null')`;
  const joined = (list: string, text: (item: string) => string): string =>
    `array_to_string(${statement.mapList(list, text)}, ', ')`;
  const exact = (): string => statement.js(exactText, { ansi: mode !== 'legacy', zone }, STRING, [[x, from]]);
  const plainIf = (agrees: string, value = x): string =>
    `CASE WHEN ${agrees} THEN CAST(${value} AS VARCHAR) WHEN ${x} IS NOT NULL THEN ${exact()} END`;
  switch (from.kind) {
    case 'double':
      return plainIf(`abs(${x}) >= 1e-3 AND abs(${x}) < 1e7 OR ${x} = 0`);
    case 'decimal':
      // DuckDB leaves out the 0 before the point when the type has no whole digits.
      return from.scale === from.precision
        ? exact()
        : from.scale > 6 && mode === 'legacy'
          ? plainIf(`abs(${x}) >= 0.000001`)
          : x;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return plainIf(isCommonEra(x), from.kind === 'timestamp' ? toLocalSql(x, zone) : x);
    case 'float':
    case 'binary':
    case 'yearMonth':
    case 'dayTime':
      return exact();
    case 'array':
      return `'[' || ${joined(x, (item) => member(item, undefined, from.element))} || ']'`;
    case 'map':
      return `'{' || ${joined(`map_entries(${x})`, (entry) => `${member(entry, 'key', from.key)} || ' -> ' || ${member(entry, 'value', from.value)}`)} || '}'`;
    case 'struct':
      return `CASE WHEN ${x} IS NOT NULL THEN '{' || ${from.fields.map(({ type }, i) => member(x, `f${i}`, type)).join(" || ', ' || ")} || '}' END`;
    default:
      return x;
  }
}
