import {
  decimal,
  DOUBLE,
  INT,
  integerRange,
  INTEGER_BITS,
  isIntegral,
  LONG,
  MAX_PRECISION,
  type Type,
} from '../../types/data-type.js';
import { KindlingError, present } from '../../types/errors.js';
import { formatPlain, parseExact, rescale, type Exact, type Rounding } from '../../types/values/decimal.js';
import { formatDouble } from '../../types/values/floating.js';
import { toDecimal } from '../coercion.js';
import type { JsContext, JsFunction, Lowering, ScalarFunction, TypeFamily } from '../definition.js';
import { int, isNullLiteral, type Expr } from '../expression.js';
import { ANSI_HINT, NUMERIC, requireInteger, shouted } from '../shorthand.js';
import { fitResult } from './decimal-arithmetic.js';

/** Below this, a double's distance from a tie is far larger than the error of scaling it. */
const SAFELY_SCALED = 1e9;
const NEAR_TIE = 1e-5;

const placesOf = (arg: Expr | undefined): number =>
  !arg || isNullLiteral(arg) ? 0 : requireInteger(arg, 'the number of places to round to');

function roundedType(value: Expr, scaleArg?: Expr): Type {
  const places = placesOf(scaleArg);
  if (value.type.kind !== 'decimal') return value.type;
  const whole = value.type.precision - value.type.scale + 1;
  if (places < 0) return decimal(Math.min(Math.max(whole, 1 - places), MAX_PRECISION), 0);
  const scale = Math.min(value.type.scale, places);
  return decimal(Math.min(whole + scale, MAX_PRECISION), scale);
}

function fitInteger({ returns, ansi }: JsContext, value: bigint): number | bigint {
  const kind = isIntegral(returns) ? returns.kind : 'long';
  if (ansi && value !== BigInt.asIntN(INTEGER_BITS[kind], value)) {
    throw new KindlingError(
      'ARITHMETIC_OVERFLOW',
      `Rounding gives ${value}, past the largest value ${integerRange(kind)[1]}. Use a wider type, ${ANSI_HINT}`,
    );
  }
  const narrowed = BigInt.asIntN(INTEGER_BITS[kind], value);
  return kind === 'long' ? narrowed : Number(narrowed);
}

/** Spark rounds a double's shortest decimal text, not its binary value. */
function exactRounding(mode: Rounding): JsFunction {
  return (context, value: number | bigint, places: number = 0) => {
    const type = present(context.types[0]);
    const round = (exact: Exact): Exact =>
      places >= exact.scale ? exact : { unscaled: rescale(exact, places, mode), scale: places };
    if (type.kind === 'decimal') return fitResult(context, round({ unscaled: value as bigint, scale: type.scale }));
    if (isIntegral(type)) return fitInteger(context, rescale(round({ unscaled: BigInt(value), scale: 0 }), 0));
    return Number.isFinite(value)
      ? Number(formatPlain(round(present(parseExact(formatDouble(value as number))))))
      : value;
  };
}

const EXACT = {
  halfUp: exactRounding('halfUp'),
  halfEven: exactRounding('halfEven'),
  floor: exactRounding('floor'),
  ceiling: exactRounding('ceiling'),
};

function roundSql(q: Lowering, mode: 'halfUp' | 'halfEven', x: string): string {
  const places = placesOf(q.args[1]);
  const slow = q.js(EXACT[mode]);
  if (places < 0 || places > 15 || isNullLiteral(present(q.args[1]))) return slow;
  if (isIntegral(q.type)) return x;
  if (q.type.kind === 'decimal' && mode === 'halfUp') return `round(${x}, ${places})`;
  if (q.type.kind !== 'double') return slow;
  const scaled = `(${x} * 1e${places})`;
  const clearOfTie = `abs(${scaled}) < ${SAFELY_SCALED} AND abs(${scaled} - floor(${scaled}) - 0.5) > ${NEAR_TIE}`;
  // A result of zero has no sign in Spark.
  return `CASE WHEN ${clearOfTie} THEN CAST(round(${scaled}) AS BIGINT) / 1e${places} ELSE ${slow} END`;
}

function nearest(name: string, mode: 'halfUp' | 'halfEven', shown: string): ScalarFunction {
  return {
    name,
    example: [`${name}(2.125, 2)`, shown],
    params: [NUMERIC, INT],
    defaults: [int(0)],
    returns: roundedType,
    nullable: true,
    sql: (q, x) => roundSql(q, mode, x),
  };
}

const WHOLE_INPUT: TypeFamily = { ...NUMERIC, accepts: ({ kind }) => ['double', 'decimal', 'long'].includes(kind) };

function wholeDouble(q: Lowering, x: string, rounded: string): string {
  const saturated = q.cast(rounded, DOUBLE, LONG, 'legacy');
  const overflow = q.fail('ARITHMETIC_OVERFLOW', `{} does not fit BIGINT. Use round, ${ANSI_HINT}`, x);
  return q.ansi
    ? `CASE WHEN abs(${x}) > 9223372036854775808e0 AND NOT isnan(${x}) THEN ${overflow} ELSE ${saturated} END`
    : saturated;
}

function directed(name: 'ceil' | 'floor', mode: 'ceiling' | 'floor', shown: string): ScalarFunction {
  return {
    name,
    aliases: name === 'ceil' ? ['ceiling'] : [],
    example: [`${name}(-1.5)`, shown],
    params: [NUMERIC, INT],
    optional: 1,
    nullable: true,
    label: (args, call) => (args.length === 1 ? shouted(name)(args, call) : `${call.name}(${args.join(', ')})`),
    prepare: (b, [given, ...places]) => {
      const x = present(given);
      if (places.length === 0) return [WHOLE_INPUT.accepts(x.type) ? x : b.cast(x, DOUBLE)];
      return [b.cast(x, toDecimal(x.type) ?? (x.type.kind === 'float' ? decimal(14, 7) : decimal(30, 15))), ...places];
    },
    returns: (x, ...places) =>
      x.type.kind !== 'decimal' ? LONG : places.length === 0 && x.type.scale === 0 ? x.type : roundedType(x, ...places),
    sql: (q, x) => {
      if (q.args.length > 1) return q.js(EXACT[mode]);
      if (q.typeOf(0).kind === 'double') return wholeDouble(q, x, `${name}(${x})`);
      return q.typeOf(0).kind === 'long' ? x : `${name}(${x})`;
    },
  };
}

export const rounding: readonly ScalarFunction[] = [
  nearest('round', 'halfUp', '2.13'),
  nearest('bround', 'halfEven', '2.12'),
  directed('ceil', 'ceiling', '-1'),
  directed('floor', 'floor', '-2'),
];
