// Which type Spark picks when two types meet.
import {
  arrayOf,
  DAY_TIME_UNITS,
  decimal,
  DOUBLE,
  FLOAT,
  INTEGER_BITS,
  isDatetime,
  isFloating,
  isIntegral,
  isInterval,
  isNested,
  isNumeric,
  LONG,
  mapOf,
  MAX_PRECISION,
  sameShape,
  STRING,
  structOf,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_TO_MONTH,
  type Decimal,
  type Field,
  type IntegralKind,
  type Struct,
  type Type,
} from '../types/data-type.js';
import { present } from '../types/errors.js';
import { sameName } from '../types/names.js';
import { castMayGiveNull } from './cast.js';

export interface Widening {
  readonly ansi: boolean;
  readonly promoteStrings: boolean;
}

const INTEGER_DIGITS: Readonly<Record<IntegralKind, number>> = { byte: 3, short: 5, integer: 10, long: 20 };

/** The decimal that holds an integer type, or a decimal itself. */
export function toDecimal(type: Type): Decimal | undefined {
  return isIntegral(type) ? decimal(INTEGER_DIGITS[type.kind], 0) : type.kind === 'decimal' ? type : undefined;
}

function widerNumber(a: Type, b: Type, ansi: boolean): Type {
  if (isIntegral(a) && isIntegral(b)) return INTEGER_BITS[a.kind] > INTEGER_BITS[b.kind] ? a : b;
  const [left, right] = [toDecimal(a), toDecimal(b)];
  if (!left || !right) {
    const floatWithInteger = [a, b].every((type) => type.kind === 'float' || isIntegral(type));
    return floatWithInteger && !ansi ? FLOAT : DOUBLE;
  }
  const whole = Math.max(left.precision - left.scale, right.precision - right.scale);
  const scale = Math.min(Math.max(left.scale, right.scale), MAX_PRECISION - whole);
  return decimal(whole + scale, scale);
}

/** What a string and another type become. */
function withString(other: Type, ansi: boolean): Type | undefined {
  if (isNested(other)) return undefined;
  if (!ansi) return other.kind === 'boolean' || other.kind === 'binary' ? undefined : STRING;
  if (isNumeric(other)) return isIntegral(other) ? LONG : DOUBLE;
  return isInterval(other) ? undefined : other;
}

function widerStruct(a: Struct, b: Struct, rules: Widening): Type | undefined {
  const fields: Field[] = [];
  for (const [i, left] of a.fields.entries()) {
    const right = b.fields[i];
    const type = right && sameName(left.name, right.name) && widerType(left.type, right.type, rules);
    if (!type) return undefined;
    const nullable = left.nullable || right.nullable || [left, right].some((side) => castMayGiveNull(side.type, type));
    fields.push({ name: left.name, type, nullable });
  }
  return a.fields.length === b.fields.length ? structOf(fields) : undefined;
}

function widerNested(a: Type, b: Type, rules: Widening): Type | undefined {
  const risky = (to: Type, ...from: Type[]): boolean => from.some((type) => castMayGiveNull(type, to));
  if (a.kind === 'array' && b.kind === 'array') {
    const element = widerType(a.element, b.element, rules);
    return element && arrayOf(element, a.containsNull || b.containsNull || risky(element, a.element, b.element));
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [widerType(a.key, b.key, rules), widerType(a.value, b.value, rules)];
    if (!key || !value || risky(key, a.key, b.key)) return undefined;
    return mapOf(key, value, a.valueContainsNull || b.valueContainsNull || risky(value, a.value, b.value));
  }
  return a.kind === 'struct' && b.kind === 'struct' ? widerStruct(a, b, rules) : undefined;
}

export function widerType(a: Type, b: Type, rules: Widening): Type | undefined {
  if (a.kind === 'void' || b.kind === 'void') return a.kind === 'void' ? b : a;
  if (isNested(a) && isNested(b)) return widerNested(a, b, rules);
  if (sameShape(a, b)) return a;
  if (isNumeric(a) && isNumeric(b)) return widerNumber(a, b, rules.ansi);
  if (isDatetime(a) && isDatetime(b))
    return a.kind === 'timestamp' || b.kind === 'timestamp' ? TIMESTAMP : TIMESTAMP_NTZ;
  if (a.kind === 'yearMonth' && b.kind === 'yearMonth') return YEAR_TO_MONTH;
  if (a.kind === 'dayTime' && b.kind === 'dayTime') {
    const units = DAY_TIME_UNITS.filter((unit) => [a.start, a.end, b.start, b.end].includes(unit));
    return { kind: 'dayTime', start: present(units[0]), end: present(units.at(-1)) };
  }
  if (!rules.promoteStrings || (a.kind !== 'string' && b.kind !== 'string')) return undefined;
  return withString(a.kind === 'string' ? b : a, rules.ansi);
}

export function commonType(types: readonly Type[], rules: Widening): Type | undefined {
  // Spark 3's rules are not associative: strings go first, so that any two other types can meet in one.
  const isString = ({ kind }: Type): boolean => kind === 'string';
  const ordered = rules.ansi ? types : [...types.filter(isString), ...types.filter((type) => !isString(type))];
  return ordered.reduce<Type | undefined>((wide, type) => wide && widerType(wide, type, rules), { kind: 'void' });
}

/** The type in which `=` and `<` compare two values. */
export function comparisonType(a: Type, b: Type, ansi: boolean): Type | undefined {
  if (a.kind === 'struct' && sameShape(a, b)) return a;
  const other = a.kind === 'string' ? b : b.kind === 'string' ? a : undefined;
  if (!other || other.kind === 'void' || isNested(other)) return widerType(a, b, { ansi, promoteStrings: false });
  if (ansi) return withString(other, ansi);
  return other.kind === 'decimal' ? DOUBLE : other;
}

/** Whether an argument of the type `from` is cast, unasked, for a parameter of the type `to`. */
export function castsImplicitly(from: Type, to: Type, ansi: boolean): boolean {
  if (from.kind === 'void') return true;
  if (isNested(from) || isNested(to)) return false;
  if (from.kind === 'string') return ansi || isNumeric(to) || isDatetime(to) || to.kind === 'binary';
  if (to.kind === 'string') return true;
  return (isNumeric(from) && (isIntegral(to) || isFloating(to))) || (isDatetime(from) && isDatetime(to));
}
