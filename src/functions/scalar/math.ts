import { DOUBLE } from '../../types/data-type.js';
import type { JsFunction, Label, ScalarFunction, Template } from '../definition.js';
import { literal } from '../expression.js';
import { either, named, shouted, viaJs } from '../shorthand.js';

// Spark computes these with fdlibm (StrictMath), and so does V8. The C library under DuckDB differs in the last digit.
const log = (x: number): number | null => (x <= 0 ? null : Math.log(x));

// V8 departs from fdlibm at 1 alone, where it gives Math.E.
const exp = (x: number): number => (x === 1 ? 2.7182818284590455 : Math.exp(x));

const logarithm: JsFunction = (_, base: number, x: number) =>
  base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base);

const power: JsFunction = (_, x: number, y: number) => Math.pow(x, y);

function unary(name: string, shown: string, sql: Template, label: Label = shouted(name)): ScalarFunction {
  return {
    name,
    example: [`${name}(1)`, shown],
    params: [DOUBLE],
    returns: DOUBLE,
    nullable: true,
    total: true,
    label,
    sql,
  };
}

const strictMath = (compute: (x: number) => number | null): Template => viaJs((_, x: number) => compute(x));

/** DuckDB raises where Java gives NaN. */
function within(name: string, domain: (x: string) => string): Template {
  return (_, x) => `CASE WHEN NOT (${domain(x)}) THEN CAST('NaN' AS DOUBLE) ELSE ${name}(${x}) END`;
}

function constant(name: string, value: number): ScalarFunction {
  return {
    name,
    example: [`${name}()`, String(value)],
    params: [],
    label: shouted(name),
    rewrite: () => literal(value, DOUBLE),
  };
}

export const math: readonly ScalarFunction[] = [
  unary(
    'sqrt',
    '1.0',
    within('sqrt', (x) => `${x} >= 0`),
  ),
  unary('cbrt', '1.0', strictMath(Math.cbrt)),
  unary('exp', '2.7182818284590455', strictMath(exp)),
  unary('expm1', '1.718281828459045', strictMath(Math.expm1)),
  unary('ln', '0.0', strictMath(log), named('ln')),
  unary(
    'log10',
    '0.0',
    strictMath((x) => (x <= 0 ? null : Math.log10(x))),
  ),
  unary(
    'log2',
    '0.0',
    strictMath((x) => (x <= 0 ? null : Math.log(x) / Math.LN2)),
  ),
  unary(
    'log1p',
    '0.6931471805599453',
    strictMath((x) => (x <= -1 ? null : Math.log1p(x))),
  ),
  {
    name: 'log',
    example: ['log(2, 32)', '5.0'],
    params: [DOUBLE, DOUBLE],
    optional: 1,
    returns: DOUBLE,
    nullable: true,
    total: true,
    prepare: (_, args) => (args.length === 1 ? [literal(Math.E, DOUBLE), ...args] : args),
    label: (args) => `LOG(${args.length === 1 ? 'E(), ' : ''}${args.join(', ')})`,
    sql: viaJs(logarithm),
  },
  {
    name: 'power',
    aliases: ['pow'],
    example: ['power(2, 10)', '1024.0'],
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    total: true,
    label: shouted('power'),
    sql: (q, x, y) => `CASE WHEN ${y} = 2 THEN ${x} * ${x} ELSE ${q.js(power)} END`,
  },
  unary(
    'sin',
    '0.8414709848078965',
    within('sin', (x) => `isfinite(${x})`),
  ),
  unary(
    'cos',
    '0.5403023058681398',
    within('cos', (x) => `isfinite(${x})`),
  ),
  unary(
    'tan',
    '1.5574077246549023',
    within('tan', (x) => `isfinite(${x})`),
  ),
  unary('asin', '1.5707963267948966', strictMath(Math.asin)),
  unary('acos', '0.0', strictMath(Math.acos)),
  unary('atan', '0.7853981633974483', strictMath(Math.atan)),
  {
    name: 'atan2',
    example: ['atan2(0, 1)', '0.0'],
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    total: true,
    label: shouted('atan2'),
    sql: viaJs((_, y: number, x: number) => Math.atan2(y + 0, x + 0)),
  },
  unary('degrees', '57.29577951308232', (_, x) => `${x} * 57.29577951308232e0`),
  unary('radians', '0.017453292519943295', (_, x) => `${x} * 0.017453292519943295e0`),
  {
    ...unary('signum', '1.0', (_, x) => `CASE WHEN ${x} = 0 OR isnan(${x}) THEN ${x} ELSE sign(${x}) END`),
    aliases: ['sign'],
    params: [{ ...either(DOUBLE), refuses: ['yearMonth', 'dayTime'] }],
  },
  constant('pi', Math.PI),
  constant('e', Math.E),
];
