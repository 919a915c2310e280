import {
  decimal,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  isInterval,
  isNumeric,
  LONG,
  type Type,
} from '../../types/data-type.js';
import { present, unsupported } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import { toDecimal, widerType } from '../coercion.js';
import type { Binder, Lowering, LoweredFunction, ScalarFunction, TypeFamily } from '../definition.js';
import type { Expr } from '../expression.js';
import { ANSI_HINT, ANY, asDecimal, firstType, infix, roomy, wrapped } from '../shorthand.js';
import { isTemporal, temporalOperation } from './date-operators.js';
import { decimalResult, decimalSql, EXACT, type DecimalOperator } from './decimal-arithmetic.js';

const SIGNED: TypeFamily = {
  name: 'a number or an interval',
  accepts: (type) => isNumeric(type) || isInterval(type),
  otherwise: DOUBLE,
};

/** Beside a decimal, an integer literal takes only the digits that it needs. */
function besideDecimal(binder: Binder, arg: Expr): Expr {
  const isCounted = arg.kind === 'literal' && arg.value !== null && isIntegral(arg.type) && arg.type.kind !== 'byte';
  return binder.cast(
    arg,
    isCounted ? decimal(String(arg.value).replace('-', '').length, 0) : present(toDecimal(arg.type)),
  );
}

/** Two numbers of one type, or two decimals. */
function numbers(binder: Binder, given: Expr[]): Expr[] {
  const args = binder.ansi ? given : given.map((arg) => (arg.type.kind === 'string' ? binder.cast(arg, DOUBLE) : arg));
  const [a, b] = [present(args[0]).type, present(args[1]).type];
  if (toDecimal(a) && toDecimal(b) && !(isIntegral(a) && isIntegral(b)))
    return args.map((arg) => besideDecimal(binder, arg));
  const type = widerType(a, b, { ansi: binder.ansi, promoteStrings: true });
  if (!type)
    return binder.mismatch('BINARY_OP_DIFF_TYPES', `the two sides are ${sqlName(a)} and ${sqlName(b)}. Cast one side`);
  if (!isNumeric(type) && type.kind !== 'void')
    binder.mismatch('BINARY_OP_WRONG_TYPE', `the operator takes numbers, not ${sqlName(type)}`);
  return args.map((arg) => binder.cast(arg, type.kind === 'void' ? DOUBLE : type));
}

function resultOf(operator: DecimalOperator): (a: Expr, b: Expr) => Type {
  return (a, b) => (a.type.kind === 'decimal' ? decimalResult(operator, a.type, asDecimal(b.type)) : a.type);
}

/** DuckDB raises on overflow, as ANSI mode wants. Spark 3 wraps around. */
function overflowing(q: Lowering, operand: string, compute: (operand: string) => string): string {
  return isIntegral(q.type) && !q.ansi ? wrapped(compute(roomy(operand, q.type.kind)), q.type.kind) : compute(operand);
}

function step(name: string, operator: '+' | '-' | '*'): LoweredFunction {
  return {
    name,
    params: [ANY, ANY],
    prepare: numbers,
    returns: resultOf(operator),
    nullable: (args, { ansi }) => args.some((arg) => arg.nullable || (!ansi && arg.type.kind === 'decimal')),
    sql: (q, a, b) =>
      q.type.kind === 'decimal' ? decimalSql(q, operator, a, b) : overflowing(q, a, (x) => `${x} ${operator} ${b}`),
  };
}

/** An operator that also has meanings for dates and intervals. */
function overloaded(name: '+' | '-' | '*' | '/', numeric: string, example: readonly [string, string]): ScalarFunction {
  return {
    name,
    example,
    params: [ANY, ANY],
    label: ([a = '', b = ''], { args }) => temporalOperation(name, args)?.label(a, b) ?? `(${a} ${name} ${b})`,
    rewrite: (binder, ...args) => temporalOperation(name, args)?.build(binder) ?? binder.call(numeric, ...args),
  };
}

function guardDivisor(q: Lowering, condition: string, a: string, b: string, quotient: string): string {
  const onZero = q.ansi
    ? `CASE WHEN ${a} IS NOT NULL THEN ${q.fail(condition, `Division by zero. Use try_divide or try_mod, ${ANSI_HINT}`)} END`
    : 'NULL';
  return `CASE WHEN ${b} = 0 THEN ${onZero} ELSE ${quotient} END`;
}

/** The smallest integer modulo -1 overflows in DuckDB. */
const remainder = (q: Lowering, a: string, b: string): string =>
  isFloating(q.type) ? `(${a} % ${b})` : `CASE WHEN ${b} = -1 THEN ${a} & 0 ELSE ${a} % ${b} END`;

function prepareWholeDivision(binder: Binder, given: Expr[]): Expr[] {
  if (given.every(({ type }) => isInterval(type))) throw unsupported('the operator div on intervals');
  const args = numbers(
    binder,
    given.map((arg) => (arg.type.kind === 'void' ? binder.cast(arg, INT) : arg)),
  );
  if (isFloating(firstType(...args)))
    binder.mismatch('BINARY_OP_DIFF_TYPES', 'div takes integers or decimals. Cast both sides');
  return args.map((arg) => (isIntegral(arg.type) ? binder.cast(arg, LONG) : arg));
}

function wholeDivision(q: Lowering, a: string, b: string): string {
  if (q.typeOf(0).kind !== 'decimal') return overflowing(q, a, (x) => `${x} // ${b}`);
  const whole = decimal(38, 0);
  return q.cast(q.js(EXACT.div, whole), whole, LONG, q.ansi ? 'ansi' : 'legacy');
}

function refuseTemporal(name: string, args: Expr[]): Expr[] {
  if (args.some(({ type }) => isTemporal(type))) throw unsupported(`dates, timestamps and intervals in \`${name}\``);
  return args;
}

/** NULL where ANSI mode would raise. */
function trying(name: string, operator: '+' | '-' | '*', example: readonly [string, string]): ScalarFunction {
  return {
    name,
    example,
    params: [ANY, ANY],
    prepare: (b, args) => numbers(b, refuseTemporal(name, args)),
    returns: resultOf(operator),
    nullable: true,
    sql: (q, a, b) =>
      q.type.kind === 'decimal' ? q.js(LENIENT[operator]) : q.attempt([a, b], (x, y) => `${x} ${operator} ${y}`),
  };
}

const lenient =
  (operator: DecimalOperator): (typeof EXACT)['+'] =>
  (context, ...values) =>
    EXACT[operator]({ ...context, ansi: false }, ...values);
const LENIENT = { '+': lenient('+'), '-': lenient('-'), '*': lenient('*'), '/': lenient('/') };

const division = {
  params: [ANY, ANY],
  returns: resultOf('/'),
  nullable: true,
  prepare: (b: Binder, args: Expr[]): Expr[] =>
    numbers(
      b,
      args.map((arg, i) => (i === 0 && arg.type.kind === 'void' ? b.cast(arg, DOUBLE) : arg)),
    ).map((arg) => (arg.type.kind === 'decimal' ? arg : b.cast(arg, DOUBLE))),
} as const;

const modulo = { params: [ANY, ANY], prepare: numbers, returns: resultOf('%'), nullable: true } as const;
const moduloSql = (q: Lowering, a: string, b: string): string =>
  q.type.kind === 'decimal' ? q.js(EXACT['%']) : remainder(q, a, b);

export const arithmetic: readonly ScalarFunction[] = [
  overloaded('+', '$add', ['2 + 0.5', '2.5']),
  overloaded('-', '$subtract', ["DATE '2021-03-01' - 1", '2021-02-28']),
  overloaded('*', '$multiply', ['6 * 7', '42']),
  overloaded('/', '$divide', ['9 / 2', '4.5']),
  step('$add', '+'),
  step('$subtract', '-'),
  step('$multiply', '*'),
  {
    ...division,
    name: '$divide',
    sql: (q, a, b) =>
      guardDivisor(q, 'DIVIDE_BY_ZERO', a, b, q.type.kind === 'decimal' ? q.js(EXACT['/']) : `${a} / ${b}`),
  },
  {
    ...modulo,
    name: '%',
    aliases: ['mod'],
    example: ['-9 % 4', '-1'],
    label: ([a, b], { name }) => (name === 'mod' ? `mod(${a}, ${b})` : `(${a} % ${b})`),
    sql: (q, a, b) => guardDivisor(q, 'REMAINDER_BY_ZERO', a, b, moduloSql(q, a, b)),
  },
  {
    ...modulo,
    name: 'pmod',
    example: ['pmod(-9, 4)', '3'],
    sql: (q, a, b) => {
      const shifted = (rest: string): string =>
        isIntegral(q.type) ? wrapped(`${roomy(rest, q.type.kind)} + ${b}`, q.type.kind) : `(${rest} + ${b})`;
      const positive = (rest: string): string => `CASE WHEN ${rest} < 0 THEN ${shifted(rest)} % ${b} ELSE ${rest} END`;
      return guardDivisor(
        q,
        'REMAINDER_BY_ZERO',
        a,
        b,
        q.type.kind === 'decimal' ? q.js(EXACT.pmod) : q.share(remainder(q, a, b), positive),
      );
    },
  },
  {
    name: 'div',
    example: ['9 div 2', '4'],
    params: [ANY, ANY],
    prepare: prepareWholeDivision,
    label: infix('div'),
    returns: LONG,
    nullable: true,
    sql: (q, a, b) => guardDivisor(q, 'DIVIDE_BY_ZERO', a, b, wholeDivision(q, a, b)),
  },
  trying('try_add', '+', ['try_add(2147483647, 1)', 'NULL']),
  trying('try_subtract', '-', ['try_subtract(5, 1)', '4']),
  trying('try_multiply', '*', ['try_multiply(65536, 65536)', 'NULL']),
  {
    ...division,
    name: 'try_divide',
    prepare: (b, args) => division.prepare(b, refuseTemporal('try_divide', args)),
    example: ['try_divide(1, 0)', 'NULL'],
    sql: (q, a, b) => `CASE WHEN ${b} <> 0 THEN ${q.type.kind === 'decimal' ? q.js(LENIENT['/']) : `${a} / ${b}`} END`,
  },
  {
    ...modulo,
    name: 'try_mod',
    example: ['try_mod(1, 0)', 'NULL'],
    sql: (q, a, b) => `CASE WHEN ${b} <> 0 THEN ${moduloSql(q, a, b)} END`,
  },
  {
    name: 'negative',
    aliases: ['$negate'],
    example: ['negative(3)', '-3'],
    params: [SIGNED],
    returns: firstType,
    label: ([x], { name }) => (name === 'negative' ? `negative(${x})` : `(- ${x})`),
    sql: (q, x) => overflowing(q, x, (operand) => `- ${operand}`),
  },
  {
    name: 'positive',
    example: ['positive(3)', '3'],
    params: [SIGNED],
    label: ([x]) => `(+ ${x})`,
    rewrite: (_, x) => x,
  },
  {
    name: 'abs',
    example: ['abs(-2.5)', '2.5'],
    params: [SIGNED],
    returns: firstType,
    sql: (q, x) => overflowing(q, x, (operand) => `abs(${operand})`),
  },
];
