export type IntegralKind = 'byte' | 'short' | 'integer' | 'long';
export type YearMonthUnit = 'year' | 'month';
export type DayTimeUnit = 'day' | 'hour' | 'minute' | 'second';

export interface Decimal {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}

export interface YearMonth {
  readonly kind: 'yearMonth';
  readonly start: YearMonthUnit;
  readonly end: YearMonthUnit;
}

export interface DayTime {
  readonly kind: 'dayTime';
  readonly start: DayTimeUnit;
  readonly end: DayTimeUnit;
}

export interface ArrayOf {
  readonly kind: 'array';
  readonly element: Type;
  readonly containsNull: boolean;
}

export interface MapOf {
  readonly kind: 'map';
  readonly key: Type;
  readonly value: Type;
  readonly valueContainsNull: boolean;
}

export interface Struct {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly nullable: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export type PlainKind =
  | IntegralKind
  | 'void'
  | 'boolean'
  | 'float'
  | 'double'
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'timestamp_ntz'
  | 'interval'
  | 'variant';

/** One of Spark's data types, as plain data. */
export type Type =
  | { readonly kind: PlainKind }
  | { readonly kind: 'char' | 'varchar'; readonly length: number }
  | Decimal
  | YearMonth
  | DayTime
  | ArrayOf
  | MapOf
  | Struct;

export type Kind = Type['kind'];

export const VOID: Type = { kind: 'void' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const BYTE: Type = { kind: 'byte' };
export const SHORT: Type = { kind: 'short' };
export const INT: Type = { kind: 'integer' };
export const LONG: Type = { kind: 'long' };
export const FLOAT: Type = { kind: 'float' };
export const DOUBLE: Type = { kind: 'double' };
export const STRING: Type = { kind: 'string' };
export const BINARY: Type = { kind: 'binary' };
export const DATE: Type = { kind: 'date' };
export const TIMESTAMP: Type = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: Type = { kind: 'timestamp_ntz' };
export const YEAR_TO_MONTH: YearMonth = { kind: 'yearMonth', start: 'year', end: 'month' };
export const DAY_TO_SECOND: DayTime = { kind: 'dayTime', start: 'day', end: 'second' };

export const YEAR_MONTH_UNITS: readonly YearMonthUnit[] = ['year', 'month'];
export const DAY_TIME_UNITS: readonly DayTimeUnit[] = ['day', 'hour', 'minute', 'second'];
export const MAX_PRECISION = 38;
export const INTEGER_BITS: Readonly<Record<IntegralKind, number>> = { byte: 8, short: 16, integer: 32, long: 64 };

export const decimal = (precision: number, scale: number): Decimal => ({ kind: 'decimal', precision, scale });
export const arrayOf = (element: Type, containsNull = true): ArrayOf => ({ kind: 'array', element, containsNull });
export const structOf = (fields: readonly Field[]): Struct => ({ kind: 'struct', fields });
export const field = (name: string, type: Type, nullable = true): Field => ({ name, type, nullable });

export function mapOf(key: Type, value: Type, valueContainsNull = true): MapOf {
  return { kind: 'map', key, value, valueContainsNull };
}

export function isIntegral(type: Type): type is { readonly kind: IntegralKind } {
  return type.kind in INTEGER_BITS;
}

export const isFloating = (type: Type): boolean => type.kind === 'float' || type.kind === 'double';
export const isNumeric = (type: Type): boolean => isIntegral(type) || isFloating(type) || type.kind === 'decimal';
export const isTimestamp = (type: Type): boolean => type.kind === 'timestamp' || type.kind === 'timestamp_ntz';
export const isDatetime = (type: Type): boolean => type.kind === 'date' || isTimestamp(type);

export function isInterval(type: Type): type is YearMonth | DayTime {
  return type.kind === 'yearMonth' || type.kind === 'dayTime';
}

export function isNested(type: Type): type is ArrayOf | MapOf | Struct {
  return type.kind === 'array' || type.kind === 'map' || type.kind === 'struct';
}

export function integerRange(kind: IntegralKind): readonly [min: bigint, max: bigint] {
  const half = 1n << BigInt(INTEGER_BITS[kind] - 1);
  return [-half, half - 1n];
}

export function childTypes(type: Type): readonly Type[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((member) => member.type) : [];
}

/** The first type that passes `test`, among `type` and all that it holds. */
export function findType(type: Type, test: (type: Type) => boolean): Type | undefined {
  if (test(type)) return type;
  for (const child of childTypes(type)) {
    const found = findType(child, test);
    if (found) return found;
  }
  return undefined;
}

/** Rebuilds a type from the inside out. */
export function mapType(type: Type, change: (type: Type) => Type): Type {
  const inner = (child: Type): Type => mapType(child, change);
  if (type.kind === 'array') return change({ ...type, element: inner(type.element) });
  if (type.kind === 'map') return change({ ...type, key: inner(type.key), value: inner(type.value) });
  if (type.kind !== 'struct') return change(type);
  return change(structOf(type.fields.map((member) => ({ ...member, type: inner(member.type) }))));
}

export function asNullable(type: Type): Type {
  return mapType(type, (inner) => {
    if (inner.kind === 'array') return arrayOf(inner.element);
    if (inner.kind === 'map') return mapOf(inner.key, inner.value);
    return inner.kind === 'struct' ? structOf(inner.fields.map((member) => ({ ...member, nullable: true }))) : inner;
  });
}

/** Equal but for nullability and the names of struct fields: such types hold the same values. */
export function sameShape(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  if (a.kind === 'decimal' && b.kind === 'decimal') return a.precision === b.precision && a.scale === b.scale;
  if (isInterval(a) && isInterval(b)) return a.start === b.start && a.end === b.end;
  const [left, right] = [childTypes(a), childTypes(b)];
  return left.length === right.length && left.every((child, i) => sameShape(child, right[i] ?? VOID));
}

/** Maps have no order and no equality, so nothing that holds one can be compared, sorted or grouped. */
export const isOrderable = (type: Type): boolean => !findType(type, ({ kind }) => kind === 'map');

/** One pair of a map. */
export const entryOf = ({ key, value }: MapOf): Struct => structOf([field('key', key), field('value', value)]);
