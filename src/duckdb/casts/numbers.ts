// Casts among numbers, booleans, timestamps and intervals.
import { isSafeCast } from '../../functions/cast.js';
import type { JsFunction } from '../../functions/definition.js';
import { floorDivide } from '../../functions/scalar/date-fields.js';
import { fitResult, OUT_OF_RANGE } from '../../functions/scalar/decimal-arithmetic.js';
import { ANSI_HINT, wrapped } from '../../functions/shorthand.js';
import {
  BYTE,
  decimal,
  DOUBLE,
  integerRange,
  INTEGER_BITS,
  isFloating,
  isIntegral,
  isInterval,
  LONG,
  TIMESTAMP,
  type Decimal,
  type IntegralKind,
  type Type,
} from '../../types/data-type.js';
import { UNIT_SIZE } from '../../types/datetime/interval.js';
import { present } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import { parseExact } from '../../types/values/decimal.js';
import { formatDouble } from '../../types/values/floating.js';
import { physicalType, typed } from '../physical-types.js';
import type { Casting } from './cast.js';

/** Digits that a double always holds exactly. */
const DOUBLE_DIGITS = 15;
/** From here on, a double rounds to a float's infinity. */
const FLOAT_LIMIT = '3.4028235677973366e38';

const MAX_SECONDS = 9_223_372_036_854;

/** `value`, which is NULL where `x` does not fit; under ANSI that is an error. */
function orOverflow(
  { statement, mode }: Casting,
  value: string,
  x: string,
  to: Type,
  condition = 'CAST_OVERFLOW',
): string {
  if (mode !== 'ansi') return value;
  const failure = statement.fail(
    condition,
    `{} does not fit ${sqlName(to)}. Use a wider type or try_cast, ${ANSI_HINT}`,
    [x],
  );
  return `coalesce(${value}, CASE WHEN ${x} IS NOT NULL THEN ${failure} END)`;
}

/** Java's cast: NaN is 0, the rest saturates at INT or BIGINT, and narrower types then wrap. */
function saturated(x: string, kind: IntegralKind): string {
  const [min, max] = integerRange(kind === 'long' ? 'long' : 'integer');
  const clamped = `CASE WHEN isnan(${x}) THEN 0 WHEN ${x} >= ${max} THEN ${max} WHEN ${x} <= ${min} THEN ${min} ELSE CAST(trunc(${x}) AS BIGINT) END`;
  return kind === 'long' || kind === 'integer' ? clamped : wrapped(clamped, kind);
}

function toInteger(casting: Casting, x: string, from: Type, to: { kind: IntegralKind }): string {
  if (isFloating(from) && casting.mode === 'legacy') return saturated(`CAST(${x} AS DOUBLE)`, to.kind);
  const whole = isIntegral(from) ? x : `trunc(${x})`;
  if (casting.mode === 'legacy')
    return wrapped(`CAST(${whole} AS ${isIntegral(from) ? 'BIGINT' : 'HUGEINT'})`, to.kind);
  const fitted = `TRY_CAST(${whole} AS ${physicalType(to)})`;
  // 2^63 is as near as a double comes to the largest BIGINT, and Spark lets it pass.
  const largest =
    isFloating(from) && to.kind === 'long'
      ? `CASE WHEN ${x} = 9223372036854775808e0 THEN 9223372036854775807 ELSE ${fitted} END`
      : fitted;
  return orOverflow(casting, largest, x, to);
}

const doubleToDecimal: JsFunction = (context, value: number) =>
  Number.isFinite(value) ? fitResult(context, present(parseExact(formatDouble(value)))) : null;

function toDecimal(casting: Casting, x: string, from: Type, to: Decimal): string {
  const { statement, mode, zone } = casting;
  if (isFloating(from)) return statement.js(doubleToDecimal, { ansi: mode === 'ansi', zone }, to, [[x, DOUBLE]]);
  // DuckDB checks the range before it rounds, so the rounding comes first.
  const rounded = from.kind === 'decimal' && from.scale > to.scale ? `round(${x}, ${to.scale})` : x;
  return orOverflow(casting, `TRY_CAST(${rounded} AS ${physicalType(to)})`, x, to, OUT_OF_RANGE);
}

function toFloating(x: string, from: Type, to: Type): string {
  // Only from text does DuckDB round a long decimal correctly.
  if (from.kind === 'decimal' && (from.precision > DOUBLE_DIGITS || to.kind === 'float'))
    return `CAST(${x} AS VARCHAR)`;
  if (from.kind !== 'double' || to.kind === 'double') return x;
  return `CASE WHEN abs(${x}) >= ${FLOAT_LIMIT} THEN ${x} * CAST('Infinity' AS DOUBLE) WHEN abs(${x}) > 3.4028234e38 THEN sign(${x}) * 3.4028234e38 ELSE ${x} END`;
}

/** A number is seconds since 1970. */
function toTimestamp(casting: Casting, x: string, from: Type): string {
  if (from.kind === 'boolean') return `make_timestamp(CAST(${x} AS BIGINT))`;
  const { statement, mode } = casting;
  const seconds = `CAST(${x} AS ${isFloating(from) ? 'DOUBLE' : `DECIMAL(38,${from.kind === 'decimal' ? from.scale : 0})`})`;
  const micros = `CAST(trunc(${seconds} * 1000000) AS BIGINT)`;
  const failure = (condition: string, message: string): string => statement.fail(condition, message, [x]);
  // Where Spark does not raise, it stops at the last microsecond of a BIGINT, which DuckDB keeps for infinity.
  const beyond =
    !isFloating(from) || mode === 'legacy'
      ? failure(
          'UNSUPPORTED_FEATURE',
          'Kindling does not support a TIMESTAMP {} seconds from 1970. Is the number in milliseconds or less?',
        )
      : mode === 'ansi'
        ? failure('CAST_OVERFLOW', '{} does not fit TIMESTAMP. Use try_cast.')
        : 'NULL';
  const notFinite = isFloating(from)
    ? `WHEN NOT isfinite(${x}) THEN ${orOverflow(casting, 'NULL', x, TIMESTAMP, 'CAST_INVALID_INPUT')}`
    : '';
  return `make_timestamp(CASE ${notFinite} WHEN abs(CAST(${x} AS DOUBLE)) > ${MAX_SECONDS} THEN ${beyond} ELSE ${micros} END)`;
}

function fromTimestamp(casting: Casting, x: string, to: Type): string {
  if (to.kind === 'boolean') return `epoch_us(${x}) <> 0`;
  if (to.kind === 'decimal')
    return castNumber(casting, `(CAST(epoch_us(${x}) AS DECIMAL(19,0)) * 0.000001)`, decimal(26, 6), to);
  if (!isIntegral(to)) return castNumber(casting, `(epoch_us(${x}) / 1e6)`, DOUBLE, to);
  return castNumber(
    { ...casting, mode: casting.mode === 'legacy' ? 'try' : casting.mode },
    floorDivide(`epoch_us(${x})`, 1e6),
    LONG,
    to,
  );
}

export function castNumber(casting: Casting, x: string, from: Type, to: Type): string {
  if (from.kind === 'date') return 'NULL';
  if (from.kind === 'timestamp') return fromTimestamp(casting, x, to);
  if (isInterval(to))
    return `${isInterval(from) ? `${x} // ${UNIT_SIZE[to.end]}` : typed(x, to)} * ${UNIT_SIZE[to.end]}`;
  if (isInterval(from))
    return castNumber(
      { ...casting, mode: casting.mode === 'try' ? 'try' : 'ansi' },
      `(${x} // ${UNIT_SIZE[from.end]})`,
      LONG,
      to,
    );
  if (to.kind === 'timestamp') return toTimestamp(casting, x, from);
  if (to.kind === 'boolean') return `${x} <> 0`;
  if (to.kind === 'binary' && isIntegral(from))
    return `unhex(right(lpad(hex(CAST(${x} AS BIGINT)), 16, '0'), ${INTEGER_BITS[from.kind] / 4}))`;
  if (from.kind === 'boolean') return castNumber(casting, typed(x, BYTE), BYTE, to);
  if (isFloating(to)) return toFloating(x, from, to);
  if (isSafeCast(from, to)) return x;
  return to.kind === 'decimal'
    ? toDecimal(casting, x, from, to)
    : toInteger(casting, x, from, to as { kind: IntegralKind });
}
