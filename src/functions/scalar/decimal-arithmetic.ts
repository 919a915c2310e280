import { decimal, MAX_PRECISION, type Decimal, type Type } from '../../types/data-type.js';
import { KindlingError } from '../../types/errors.js';
import { divideRounding, fitDecimal, formatPlain, pow10, rescale, type Exact } from '../../types/values/decimal.js';
import type { JsContext, JsFunction, Lowering } from '../definition.js';
import { ANSI_HINT, asDecimal } from '../shorthand.js';

export type DecimalOperator = '+' | '-' | '*' | '/' | '%';

const MIN_ADJUSTED_SCALE = 6;
/** DuckDB computes in 64 bits when both sides fit them, even if the result does not. */
const FIRST_WIDE_PRECISION = 19;

/** The type that would hold every result, were there no limit on digits. */
function exactType(operator: DecimalOperator, a: Decimal, b: Decimal): Decimal {
  const [wholeA, wholeB, scale] = [a.precision - a.scale, b.precision - b.scale, Math.max(a.scale, b.scale)];
  if (operator === '*') return decimal(a.precision + b.precision + 1, a.scale + b.scale);
  if (operator === '%') return decimal(Math.min(wholeA, wholeB) + scale, scale);
  if (operator !== '/') return decimal(Math.max(wholeA, wholeB) + scale + 1, scale);
  const quotientScale = Math.max(MIN_ADJUSTED_SCALE, a.scale + b.precision + 1);
  return decimal(wholeA + b.scale + quotientScale, quotientScale);
}

/** Past 38 digits Spark gives up scale, down to six places. */
export function decimalResult(operator: DecimalOperator, a: Decimal, b: Decimal): Decimal {
  const { precision, scale } = exactType(operator, a, b);
  if (precision <= MAX_PRECISION) return decimal(precision, scale);
  return decimal(MAX_PRECISION, Math.max(MAX_PRECISION - (precision - scale), Math.min(scale, MIN_ADJUSTED_SCALE)));
}

export const OUT_OF_RANGE = 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION';

/** `value` in the call's result type: an error under ANSI if it does not fit, and otherwise NULL. */
export function fitResult({ returns, ansi }: JsContext, value: Exact): bigint | undefined {
  const type = asDecimal(returns);
  const fitted = fitDecimal(value, type);
  if (fitted !== undefined || !ansi) return fitted;
  throw new KindlingError(
    OUT_OF_RANGE,
    `${formatPlain(value)} does not fit DECIMAL(${type.precision},${type.scale}). Use a wider type, ${ANSI_HINT}`,
  );
}

const scaleOf = (type: Type | undefined): number => (type?.kind === 'decimal' ? type.scale : 0);

/** Both sides come at the same scale. */
function exactly(compute: (a: bigint, b: bigint, scale: number, resultScale: number) => Exact): JsFunction {
  return (context, left: bigint, right: bigint) => {
    const [leftScale, rightScale] = [scaleOf(context.types[0]), scaleOf(context.types[1])];
    const scale = Math.max(leftScale, rightScale);
    const [a, b] = [
      rescale({ unscaled: left, scale: leftScale }, scale),
      rescale({ unscaled: right, scale: rightScale }, scale),
    ];
    return fitResult(context, compute(a, b, scale, scaleOf(context.returns)));
  };
}

export const EXACT = {
  '+': exactly((a, b, scale) => ({ unscaled: a + b, scale })),
  '-': exactly((a, b, scale) => ({ unscaled: a - b, scale })),
  '*': exactly((a, b, scale) => ({ unscaled: a * b, scale: 2 * scale })),
  '/': exactly((a, b, _, scale) => ({ unscaled: divideRounding(a * pow10(scale), b), scale })),
  '%': exactly((a, b, scale) => ({ unscaled: a % b, scale })),
  pmod: exactly((a, b, scale) => ({ unscaled: a % b < 0n ? ((a % b) + b) % b : a % b, scale })),
  div: exactly((a, b) => ({ unscaled: a / b, scale: 0 })),
} as const;

/** DuckDB computes what fits its 38 digits, and JavaScript the rest. */
export function decimalSql(q: Lowering, operator: '+' | '-' | '*', left: string, right: string): string {
  const [a, b] = [asDecimal(q.typeOf(0)), asDecimal(q.typeOf(1))];
  const exact = exactType(operator, a, b);
  const slow = q.js(EXACT[operator]);
  if (exact.scale > MAX_PRECISION - 1) return slow;
  const compute = (x: string, y: string): string => {
    if (operator === '*') {
      const wide = decimal(Math.max(a.precision, FIRST_WIDE_PRECISION), a.scale);
      return `${exact.precision < FIRST_WIDE_PRECISION ? x : `CAST(${x} AS ${q.physical(wide)})`} * ${y}`;
    }
    const common = q.physical(decimal(Math.min(exact.precision, MAX_PRECISION), exact.scale));
    return `CAST(${x} AS ${common}) ${operator} CAST(${y} AS ${common})`;
  };
  if (exact.precision <= MAX_PRECISION) return compute(left, right);
  return `coalesce(${q.attempt([left, right], (x, y) => `CAST(${compute(x, y)} AS ${q.physical(q.type)})`)}, ${slow})`;
}
