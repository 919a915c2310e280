import {
  arrayOf,
  DAY_TIME_UNITS,
  decimal,
  mapOf,
  structOf,
  YEAR_MONTH_UNITS,
  type Field,
  type PlainKind,
  type Type,
} from './data-type.js';
import { AnalysisException } from './errors.js';
import { checkNesting } from './limits.js';
import { typeName } from './type-text.js';

export interface FieldJson {
  readonly name: string;
  readonly type: TypeJson;
  readonly nullable?: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

/** A type as Spark writes it in JSON, for instance in a Parquet footer. */
export type TypeJson =
  | string
  | { readonly type: 'array'; readonly elementType: TypeJson; readonly containsNull: boolean }
  | {
      readonly type: 'map';
      readonly keyType: TypeJson;
      readonly valueType: TypeJson;
      readonly valueContainsNull: boolean;
    }
  | { readonly type: 'struct'; readonly fields: readonly FieldJson[] };

const PLAIN_KINDS: readonly PlainKind[] = [
  'void',
  'boolean',
  'byte',
  'short',
  'integer',
  'long',
  'float',
  'double',
  'string',
  'binary',
  'date',
  'timestamp',
  'timestamp_ntz',
  'interval',
  'variant',
];

export function fieldToJson({ name, type, nullable, metadata = {} }: Field): FieldJson {
  return { metadata, name, nullable, type: typeToJson(type) };
}

/** Keys are in alphabetical order, as PySpark prints them. */
export function typeToJson(type: Type): TypeJson {
  switch (type.kind) {
    case 'array':
      return { containsNull: type.containsNull, elementType: typeToJson(type.element), type: 'array' };
    case 'map': {
      const { key, value, valueContainsNull } = type;
      return { keyType: typeToJson(key), type: 'map', valueContainsNull, valueType: typeToJson(value) };
    }
    case 'struct':
      return { fields: type.fields.map(fieldToJson), type: 'struct' };
    default:
      return typeName(type);
  }
}

function namedType(name: string): Type | undefined {
  const kind = PLAIN_KINDS.find((plain) => plain === name);
  if (kind) return { kind };
  const [, sized, first, second] = /^(decimal|char|varchar)\((\d+)(?:, ?(\d+))?\)$/.exec(name) ?? [];
  if (sized === 'decimal') return decimal(Number(first), Number(second ?? 0));
  if (sized === 'char' || sized === 'varchar') return { kind: sized, length: Number(first) };
  const [, start, end] = /^interval (\w+)(?: to (\w+))?$/.exec(name) ?? [];
  return intervalType(start, end ?? start);
}

/** The interval type from one unit to another, if there is one. */
export function intervalType(from: string | undefined, to: string | undefined): Type | undefined {
  const span = <Unit extends string>(units: readonly Unit[]): { start: Unit; end: Unit } | undefined => {
    const [start, end] = [from, to].map((name) => units.find((unit) => unit === name));
    return start && end && units.indexOf(start) <= units.indexOf(end) ? { start, end } : undefined;
  };
  const [months, time] = [span(YEAR_MONTH_UNITS), span(DAY_TIME_UNITS)];
  return months ? { kind: 'yearMonth', ...months } : time && { kind: 'dayTime', ...time };
}

function compoundType(json: Exclude<TypeJson, string> | undefined, depth: number): Type | undefined {
  const inner = (child: TypeJson): Type => typeFromJson(child, depth + 1);
  switch (json?.type) {
    case 'array':
      return arrayOf(inner(json.elementType), json.containsNull);
    case 'map':
      return mapOf(inner(json.keyType), inner(json.valueType), json.valueContainsNull);
    case 'struct':
      return structOf(
        json.fields.map(({ name, type, nullable = true, metadata = {} }) => ({
          name,
          type: inner(type),
          nullable,
          metadata,
        })),
      );
    default:
      return undefined;
  }
}

export function typeFromJson(json: TypeJson, depth = 0): Type {
  checkNesting(depth, 'type');
  const type = typeof json === 'string' ? namedType(json) : compoundType(json, depth);
  if (type) return type;
  throw new AnalysisException(
    'INVALID_JSON_DATA_TYPE',
    `${JSON.stringify(json)} is not a data type that Kindling knows.`,
  );
}
