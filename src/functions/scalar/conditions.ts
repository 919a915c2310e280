import { DOUBLE, FLOAT, isNested, STRING } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import { simpleString, sqlName } from '../../types/type-text.js';
import type { Binder, LoweredFunction, ScalarFunction, Template } from '../definition.js';
import { int, literal, text, type Expr } from '../expression.js';
import { ANY, either, firstType, ORDERABLE, widenAll } from '../shorthand.js';

/** The arguments of CASE are a condition and a value for each branch, then perhaps the ELSE value. */
const isCondition = (index: number, count: number): boolean => index % 2 === 0 && index < count - 1;

function caseText(args: readonly string[]): string {
  const words = args.map((arg, i) => `${isCondition(i, args.length) ? 'WHEN' : i % 2 === 1 ? 'THEN' : 'ELSE'} ${arg}`);
  return `CASE ${words.join(' ')} END`;
}

function prepareCase(binder: Binder, args: Expr[]): Expr[] {
  const values = binder.widen(args.filter((_, i) => !isCondition(i, args.length)));
  return args.map((arg, i) => {
    if (!isCondition(i, args.length)) return present(values[Math.floor(i / 2)]);
    if (arg.type.kind === 'boolean' || arg.type.kind === 'void') return binder.cast(arg, { kind: 'boolean' });
    return binder.mismatch('UNEXPECTED_INPUT_TYPE', `a condition must be BOOLEAN, and is ${sqlName(arg.type)}`);
  });
}

const allNullable = (args: readonly Expr[]): boolean => args.every((arg) => arg.nullable);

/** DuckDB computes a repeated expression for all rows, unless it stands in a CASE. So one that could raise does. */
const firstNotNull: Template = (q, ...args) => {
  const risky = args.findIndex((_, i) => i > 0 && q.canFail(i));
  if (risky < 0) return `coalesce(${args.join(', ')})`;
  return q.share(
    `coalesce(${args.slice(0, risky).join(', ')})`,
    (safe) => `CASE WHEN ${safe} IS NULL THEN coalesce(${args.slice(risky).join(', ')}) ELSE ${safe} END`,
  );
};

function extreme(name: 'greatest' | 'least', shown: string): LoweredFunction {
  return {
    name,
    example: [`${name}(3, NULL, 7)`, shown],
    params: [ORDERABLE, ORDERABLE],
    variadic: true,
    total: true,
    prepare: (b, args) => b.widen(args, { promoteStrings: false }),
    returns: firstType,
    nullable: allNullable,
    sql: (q, ...args) => {
      if (!isNested(q.type)) return `${name}(${args.join(', ')})`;
      const keyed = args.map(
        (arg) => `CASE WHEN ${arg} IS NOT NULL THEN {k: ${q.orderKey(arg, q.type)}, v: ${arg}} END`,
      );
      return `struct_extract(${name}(${keyed.join(', ')}), 'v')`;
    },
  };
}

export const conditions: readonly ScalarFunction[] = [
  {
    name: 'when',
    example: ["CASE WHEN 1 > 2 THEN 'odd' ELSE 'fine' END", 'fine'],
    params: [ANY, ANY],
    variadic: true,
    total: true,
    prepare: prepareCase,
    label: caseText,
    returns: (_, value) => value.type,
    nullable: (args) => args.length % 2 === 0 || args.some((arg, i) => arg.nullable && !isCondition(i, args.length)),
    sql: (_, ...args) => caseText(args),
  },
  {
    name: 'if',
    example: ["if(2 > 1, 'yes', 'no')", 'yes'],
    params: [ANY, ANY, ANY],
    label: (args) => `(IF(${args.join(', ')}))`,
    rewrite: (b, ...args) => b.call('when', ...args),
  },
  {
    name: 'coalesce',
    example: ['coalesce(NULL, 4, 5)', '4'],
    params: [ANY],
    variadic: true,
    total: true,
    prepare: widenAll,
    returns: firstType,
    nullable: allNullable,
    sql: firstNotNull,
  },
  {
    name: 'nvl',
    aliases: ['ifnull'],
    example: ['nvl(NULL, 0)', '0'],
    params: [ANY, ANY],
    rewrite: (b, ...args) => b.call('coalesce', ...args),
  },
  {
    name: 'nvl2',
    example: ["nvl2(1, 'set', 'unset')", 'set'],
    params: [ANY, ANY, ANY],
    rewrite: (b, x, set, unset) => b.call('when', b.call('isnotnull', x), set, unset),
  },
  {
    name: 'nullif',
    example: ['nullif(0, 0)', 'NULL'],
    params: [ANY, ANY],
    rewrite: (b, x, y) => b.call('when', b.call('=', x, y), literal(null, x.type), x),
  },
  {
    name: 'nullifzero',
    example: ['nullifzero(0)', 'NULL'],
    params: [ANY],
    rewrite: (b, x) => b.call('nullif', x, int(0)),
  },
  {
    name: 'zeroifnull',
    example: ['zeroifnull(NULL)', '0'],
    params: [ANY],
    rewrite: (b, x) => b.call('coalesce', x, int(0)),
  },
  {
    name: 'nanvl',
    example: ['nanvl(sqrt(-1), 0)', '0.0'],
    params: [either(DOUBLE, FLOAT), either(DOUBLE, FLOAT)],
    rewrite: (b, x, y) => b.call('when', b.call('isnan', x), y, x),
  },
  extreme('greatest', '7'),
  extreme('least', '3'),
  {
    name: 'typeof',
    example: ['typeof(1.50)', 'decimal(3,2)'],
    params: [ANY],
    rewrite: (_, x) => text(simpleString(x.type)),
  },
  {
    name: 'raise_error',
    example: ["if(true, 1, raise_error('never'))", '1'],
    params: [STRING],
    returns: { kind: 'void' },
    nullable: true,
    label: ([message]) => `raise_error(${message}, NULL)`,
    sql: (q, message) => q.fail('USER_RAISED_EXCEPTION', '{}', message),
  },
];
