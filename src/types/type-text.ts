import { findType, isNested, type Field, type Type } from './data-type.js';
import { unsupported } from './errors.js';
import { quoteIfNeeded } from './names.js';

const SQL_NAMES: Readonly<Record<string, string>> = {
  byte: 'tinyint',
  short: 'smallint',
  integer: 'int',
  long: 'bigint',
};

/** The name in `printSchema` and in a schema's JSON: `integer`, `decimal(10,2)`, `array`. */
export function typeName(type: Type): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'char':
    case 'varchar':
      return `${type.kind}(${type.length})`;
    case 'yearMonth':
    case 'dayTime':
      return type.start === type.end ? `interval ${type.start}` : `interval ${type.start} to ${type.end}`;
    default:
      return type.kind;
  }
}

/** The name in `dtypes`: `int`, `array<bigint>`. */
export function simpleString(type: Type): string {
  if (type.kind === 'array') return `array<${simpleString(type.element)}>`;
  if (type.kind === 'map') return `map<${simpleString(type.key)},${simpleString(type.value)}>`;
  if (type.kind !== 'struct') return SQL_NAMES[type.kind] ?? typeName(type);
  return `struct<${type.fields.map((member) => `${member.name}:${simpleString(member.type)}`).join(',')}>`;
}

/** The name in SQL text and in messages: `INT`, `ARRAY<BIGINT>`. */
export function sqlName(type: Type): string {
  if (type.kind === 'array') return `ARRAY<${sqlName(type.element)}>`;
  if (type.kind === 'map') return `MAP<${sqlName(type.key)}, ${sqlName(type.value)}>`;
  if (type.kind !== 'struct') return simpleString(type).toUpperCase();
  return `STRUCT<${type.fields.map((member) => fieldDdl(member, ': ')).join(', ')}>`;
}

export function fieldDdl({ name, type, nullable }: Field, separator = ' '): string {
  return `${quoteIfNeeded(name)}${separator}${sqlName(type)}${nullable ? '' : ' NOT NULL'}`;
}

function branches(type: Type): readonly { name: string; type: Type; note: string }[] {
  switch (type.kind) {
    case 'struct':
      return type.fields.map((member) => ({ ...member, note: ` (nullable = ${member.nullable})` }));
    case 'array':
      return [{ name: 'element', type: type.element, note: ` (containsNull = ${type.containsNull})` }];
    case 'map':
      return [
        { name: 'key', type: type.key, note: '' },
        { name: 'value', type: type.value, note: ` (valueContainsNull = ${type.valueContainsNull})` },
      ];
    default:
      return [];
  }
}

/** What `printSchema` prints, down to `levels` levels. */
export function treeString(root: Type, levels = Infinity): string {
  const lines = (parent: Type, prefix: string, left: number): string[] =>
    branches(parent).flatMap(({ name, type, note }) => [
      `${prefix}-- ${name}: ${typeName(type)}${note}\n`,
      ...(isNested(type) && left > 1 ? lines(type, `${prefix}    |`, left - 1) : []),
    ]);
  return `root\n${lines(root, ' |', levels > 0 ? levels : Infinity).join('')}`;
}

/** Some types can be named in a schema, but no column can hold them. */
export function checkComputable(type: Type): Type {
  const refused = findType(
    type,
    (inner) =>
      ['interval', 'variant', 'char', 'varchar'].includes(inner.kind) ||
      (inner.kind === 'struct' && inner.fields.length === 0),
  );
  if (!refused) return type;
  throw unsupported(`values of the type ${sqlName(refused)}`, 'length' in refused ? 'Use STRING.' : undefined);
}
