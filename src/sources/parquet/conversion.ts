// Which of a file's columns can be read as which types. DuckDB would cast any, and round without a word.
import type { Column, Conversion } from '../../duckdb/scans/parquet.js';
import { isSafeCast } from '../../functions/cast.js';
import {
  arrayOf,
  field,
  INT,
  isDatetime,
  isFloating,
  isIntegral,
  isInterval,
  isTimestamp,
  mapOf,
  structOf,
  type Field,
  type Type,
} from '../../types/data-type.js';
import { AnalysisException, KindlingError } from '../../types/errors.js';
import { quoteName, sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import type { Stored, StoredField } from './schema.js';

/** Which column of which file. */
export interface Place {
  readonly path: string;
  readonly column: string;
  readonly oldCalendar?: boolean;
}

export function sparkType(stored: Stored, place: Place): Type {
  switch (stored.kind) {
    case 'leaf':
      // A column of nothing but NULL is stored as INT32, and Spark goes by that.
      return stored.type.kind === 'void' ? INT : stored.type;
    case 'array':
      return arrayOf(sparkType(stored.element, place));
    case 'map':
      return mapOf(sparkType(stored.key, place), sparkType(stored.value, place));
    case 'struct':
      return structOf(stored.fields.map(({ name, stored: inner }) => field(name, sparkType(inner, place))));
    case 'illegal':
      throw new AnalysisException(
        'PARQUET_TYPE_ILLEGAL',
        `The column ${quoteName(place.column)} of ${place.path} is ${stored.name}, which Kindling does not support. Give a schema that leaves it out.`,
      );
  }
}

/** Spark 4 widens a column where no value can change. */
function widens(from: Type, to: Type): boolean {
  if (from.kind === to.kind && from.kind !== 'decimal') return true;
  if (isInterval(to)) return from.kind === (to.kind === 'dayTime' ? 'long' : 'integer');
  if (isFloating(to))
    return to.kind === 'double' && (from.kind === 'float' || (isIntegral(from) && from.kind !== 'long'));
  return from.kind !== 'boolean' && isSafeCast(from, to);
}

function leafConversion(
  { type, zoned = false }: Stored & { kind: 'leaf' },
  wanted: Type,
  { oldCalendar = false }: Place,
): Conversion | undefined {
  if (type.kind === 'void') return { kind: 'missing' };
  if (isDatetime(type)) {
    const fits = type.kind === 'date' ? wanted.kind === 'date' || wanted.kind === 'timestamp_ntz' : isTimestamp(wanted);
    return fits ? { kind: 'time', zoned, oldCalendar } : undefined;
  }
  if (type.kind === 'binary' && wanted.kind === 'string') return { kind: 'toText' };
  if (type.kind === 'string' && wanted.kind === 'binary') return { kind: 'toBytes' };
  return widens(type, wanted) ? { kind: 'cast' } : undefined;
}

function conversionOf(stored: Stored, wanted: Type, place: Place): Conversion {
  if (stored.kind === 'array' && wanted.kind === 'array')
    return { kind: 'array', element: conversionOf(stored.element, wanted.element, place) };
  if (stored.kind === 'map' && wanted.kind === 'map') {
    return {
      kind: 'map',
      key: conversionOf(stored.key, wanted.key, place),
      value: conversionOf(stored.value, wanted.value, place),
    };
  }
  if (stored.kind === 'struct' && wanted.kind === 'struct')
    return { kind: 'struct', fields: wanted.fields.map((member) => findColumn(stored.fields, member, place)) };
  const conversion = stored.kind === 'leaf' ? leafConversion(stored, wanted, place) : undefined;
  if (conversion) return conversion;
  throw new KindlingError(
    'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
    `The column ${quoteName(place.column)} is ${sqlName(sparkType(stored, place))} in ${place.path}, and ${sqlName(wanted)} in the schema. Read files of different types apart, and union them.`,
  );
}

/** A column that the file lacks is NULL. */
export function findColumn(fields: readonly StoredField[], wanted: Field, place: Place): Column {
  const [match, ...others] = fields.filter(({ name }) => sameName(name, wanted.name));
  if (others.length > 0)
    throw new KindlingError(
      'FAILED_READ_FILE.AMBIGUOUS_COLUMN',
      `${place.path} has more than one column named ${quoteName(wanted.name)}, but for their case.`,
    );
  return match
    ? { position: fields.indexOf(match), conversion: conversionOf(match.stored, wanted.type, place) }
    : { position: 0, conversion: { kind: 'missing' } };
}
