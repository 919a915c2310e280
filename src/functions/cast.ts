// Which casts exist, and what their result may hold. src/duckdb/casts prints them.
import {
  asNullable,
  childTypes,
  INTEGER_BITS,
  isDatetime,
  isFloating,
  isIntegral,
  isInterval,
  isNested,
  isNumeric,
  sameShape,
  VOID,
  type Type,
} from '../types/data-type.js';
import type { Zone } from '../types/datetime/time-zone.js';
import { AnalysisException, unsupported } from '../types/errors.js';
import { checkComputable, simpleString, sqlName } from '../types/type-text.js';
import type { CastMode, Expr, Semantics } from './expression.js';

const WHOLE_DIGITS: Readonly<Record<string, number>> = { boolean: 1, byte: 3, short: 5, integer: 10, long: 20 };

function canCast(from: Type, to: Type, legacy: boolean): boolean {
  if (from.kind === 'void' || to.kind === 'string') return true;
  if (isNested(from) || isNested(to)) {
    const [inner, target] = [childTypes(from), childTypes(to)];
    return (
      from.kind === to.kind &&
      inner.length === target.length &&
      inner.every((type, i) => canCast(type, target[i] ?? VOID, legacy))
    );
  }
  if (from.kind === to.kind || (from.kind === 'string' && to.kind !== 'void')) return true;
  const pair = (one: (type: Type) => boolean, other: (type: Type) => boolean): boolean =>
    (one(from) && other(to)) || (other(from) && one(to));
  const is =
    (kind: string) =>
    (type: Type): boolean =>
      type.kind === kind;
  if (
    pair(isDatetime, isDatetime) ||
    pair(isNumeric, (type) => isNumeric(type) || is('boolean')(type) || is('timestamp')(type))
  )
    return true;
  if (pair(isInterval, (type) => isNumeric(type) && !isFloating(type))) return true;
  const fromDate = from.kind === 'date' && (isNumeric(to) || to.kind === 'boolean');
  return legacy && (fromDate || pair(is('boolean'), is('timestamp')) || (isIntegral(from) && to.kind === 'binary'));
}

/** A cast that holds every value of `from`, so that it cannot fail. */
export function isSafeCast(from: Type, to: Type): boolean {
  if (from.kind === 'void' || sameShape(from, to)) return true;
  if (isIntegral(from) && isIntegral(to)) return INTEGER_BITS[from.kind] <= INTEGER_BITS[to.kind];
  if (to.kind === 'decimal') {
    const [whole, scale] =
      from.kind === 'decimal' ? [from.precision - from.scale, from.scale] : [WHOLE_DIGITS[from.kind] ?? Infinity, 0];
    return to.precision - to.scale > whole || (to.precision - to.scale === whole && to.scale >= scale);
  }
  return (isNumeric(from) && isFloating(to)) || (from.kind === 'timestamp_ntz' && to.kind === 'timestamp');
}

/** Whether Spark declares the result nullable even when the input is not. */
export function castMayGiveNull(from: Type, to: Type): boolean {
  if (from.kind === 'void' || to.kind === 'string' || sameShape(from, to)) return false;
  if (from.kind === 'string') return to.kind !== 'binary';
  if (from.kind === 'timestamp' && isIntegral(to)) return to.kind !== 'long';
  if (isFloating(from) && to.kind === 'timestamp') return true;
  if (from.kind === 'date' || to.kind === 'date')
    return !(isDatetime(from) && isDatetime(to)) || from.kind === 'timestamp_ntz' || to.kind === 'timestamp_ntz';
  if (to.kind === 'decimal') return !isSafeCast(from, to);
  return isNumeric(from) && !isIntegral(from) && isIntegral(to);
}

export const castMode = ({ ansi }: Semantics): CastMode => (ansi ? 'ansi' : 'legacy');

/** A cast that is known to exist. */
export function castTo(expr: Expr, type: Type, mode: CastMode, zone: Zone): Expr {
  if (expr.type === type || (!isNested(type) && sameShape(expr.type, type))) return expr;
  const mayFailQuietly = mode === 'try' && !isSafeCast(expr.type, type);
  const nullable = expr.nullable || mayFailQuietly || castMayGiveNull(expr.type, type);
  return { kind: 'cast', args: [expr], type, nullable, mode, zone };
}

export const coerceTo = (expr: Expr, type: Type, semantics: Semantics): Expr =>
  castTo(expr, type, castMode(semantics), semantics.zone);

/** A cast that the user wrote. */
export function bindCast(expr: Expr, wanted: Type, mode: CastMode, zone: Zone, label: string): Expr {
  const type = checkComputable(mode === 'try' ? asNullable(wanted) : wanted);
  const cause = `Cannot resolve "${label}": ${sqlName(expr.type)} cannot be cast to ${sqlName(type)}`;
  if (!canCast(expr.type, type, mode === 'legacy')) {
    if (!canCast(expr.type, type, true))
      throw new AnalysisException('DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION', `${cause}.`);
    if (expr.type.kind === 'date')
      throw new AnalysisException('DATATYPE_MISMATCH.CAST_WITH_FUNC_SUGGESTION', `${cause}. Use unix_date.`);
    throw new AnalysisException(
      'DATATYPE_MISMATCH.CAST_WITH_CONF_SUGGESTION',
      `${cause} while spark.sql.ansi.enabled is true.`,
    );
  }
  const inexact = (from: Type, to: Type): boolean =>
    (isInterval(from) && to.kind === 'decimal') || (isInterval(to) && ['decimal', 'string'].includes(from.kind));
  if (inexact(expr.type, type)) throw unsupported(`a cast from ${sqlName(expr.type)} to ${sqlName(type)}`);
  // An identical cast still counts, since `CAST(1 AS INT)` is not a literal to the rules for decimals.
  return simpleString(expr.type) === simpleString(type) && expr.kind === 'literal'
    ? { kind: 'cast', args: [expr], type, nullable: expr.nullable, mode, zone }
    : castTo(expr, type, mode, zone);
}
