import type { Relation } from '../../plan/unresolved.js';
import { field, mapType, STRING, structOf, type Field, type Type } from '../../types/data-type.js';
import { invalidArgument, KindlingError } from '../../types/errors.js';
import { checkComputable } from '../../types/type-text.js';
import { itemsOf, toDatum, type Datum } from '../../types/values/value.js';
import { inferType, isRecord, toValue } from './from-user.js';

function inferFields(rows: readonly unknown[], names: readonly string[]): readonly Field[] {
  if (rows.length === 0)
    throw new KindlingError(
      'CANNOT_INFER_EMPTY_SCHEMA',
      "There are no rows to take a schema from. Give one, such as 'id INT, name STRING'.",
    );
  if (rows.every(Array.isArray)) {
    return Array.from({ length: Math.max(names.length, rows[0]?.length ?? 0) }, (_, i) => {
      const name = names[i] ?? `_${i + 1}`;
      return field(
        name,
        inferType(
          rows.map((row): unknown => row[i]),
          name,
        ),
      );
    });
  }
  const type = rows.every(isRecord) ? inferType(rows, 'the rows') : undefined;
  if (type?.kind === 'struct') return type.fields;
  throw new KindlingError(
    'CANNOT_INFER_SCHEMA_FOR_TYPE',
    "The rows must be all objects or all arrays. For plain values, give their type, such as 'int'.",
  );
}

/** `schema` is a struct, the type of plain values, or the names of the columns. */
export function localRelation(data: Iterable<unknown>, schema: Type | readonly string[]): Relation {
  if (typeof data !== 'object' || !(Symbol.iterator in Object(data)))
    throw invalidArgument('createDataFrame takes an array of rows.');
  const isPlain = 'kind' in schema && schema.kind !== 'struct';
  const given = Array.from(data, (row) => (isPlain ? [row] : row));
  const fields =
    'kind' in schema
      ? schema.kind === 'struct'
        ? schema.fields
        : [field('value', schema)]
      : inferFields(given, schema);
  const unknown = 'kind' in schema ? undefined : fields.find(({ type }) => type.kind === 'void');
  if (unknown)
    throw new KindlingError(
      'CANNOT_DETERMINE_TYPE',
      `Every value of \`${unknown.name}\` is null, so its type is unknown. Give a schema.`,
    );
  const stored = fields.map((each) => ({
    ...each,
    type: checkComputable(mapType(each.type, (type) => ('length' in type ? STRING : type))),
  }));
  const rowType = structOf(stored);
  const rows = given.map((row, i) => itemsOf<Datum>(toDatum(toValue(row, rowType, false, `Row ${i + 1}`), rowType)));
  const local: Relation = { kind: 'local', fields: stored, rows };
  if ('kind' in schema || schema.length === 0 || Array.isArray(given[0])) return local;
  // Names that are the objects' own keys choose among them; any others rename them in order.
  const areKeys = schema.every((name) => fields.some((each) => each.name === name));
  return areKeys
    ? { kind: 'select', input: local, items: schema.map((name) => ({ kind: 'column', parts: [name] })) }
    : { kind: 'nameColumns', input: local, names: schema };
}
