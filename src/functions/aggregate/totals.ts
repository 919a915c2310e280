import {
  BOOLEAN,
  decimal,
  DOUBLE,
  INT,
  isIntegral,
  isNumeric,
  LONG,
  MAX_PRECISION,
  type Type,
} from '../../types/data-type.js';
import type { AggregateFunction, Binder, State, TypeFamily } from '../definition.js';
import type { Expr } from '../expression.js';
import { EXACT, OUT_OF_RANGE } from '../scalar/decimal-arithmetic.js';
import { ANSI_HINT, ANY, wrapped } from '../shorthand.js';

const SUMMABLE: TypeFamily = {
  name: 'a number',
  accepts: isNumeric,
  otherwise: DOUBLE,
  refuses: ['yearMonth', 'dayTime', 'timestamp'],
};

/** A state that DuckDB's aggregate `name` both computes and merges. */
export function folded(name: string, type: Type): State {
  return { type, update: (q, x) => q.fold(name, x), merge: (_, state) => `${name}(${state})` };
}

function counted(update: State['update']): State {
  return { type: LONG, update, merge: (_, state) => `coalesce(sum(${state}), 0)` };
}

const nonNullCount = counted((q, x) => q.fold('count', x));

/** Integers and decimals are added up in 38 digits, and checked against their own type once. */
function totalType(type: Type): Type {
  return type.kind === 'decimal'
    ? decimal(MAX_PRECISION, type.scale)
    : isIntegral(type)
      ? decimal(MAX_PRECISION, 0)
      : DOUBLE;
}

const floatsAsDoubles = (binder: Binder, args: Expr[]): Expr[] =>
  args.map((arg) => (arg.type.kind === 'float' ? binder.cast(arg, DOUBLE) : arg));

function widened(type: Type, digits: number, places: number): Type | undefined {
  return type.kind === 'decimal'
    ? decimal(Math.min(type.precision + digits, MAX_PRECISION), Math.min(type.scale + places, MAX_PRECISION))
    : undefined;
}

function logical(name: string, aliases: string[], shown: string): AggregateFunction {
  return {
    name,
    aliases,
    example: [`${name}(x > 1)`, shown],
    params: [BOOLEAN],
    returns: BOOLEAN,
    states: () => [folded(name, BOOLEAN)],
  };
}

export const totals: readonly AggregateFunction[] = [
  {
    name: 'count',
    example: ['count(DISTINCT x)', '2'],
    params: [ANY],
    variadic: true,
    returns: LONG,
    nullable: false,
    states: (...args) => [
      args.length === 1
        ? nonNullCount
        : counted((q, ...values) =>
            q.fold('count', `row(${values.join(', ')})`, values.map((x) => `${x} IS NOT NULL`).join(' AND ')),
          ),
    ],
  },
  {
    name: 'count_if',
    example: ['count_if(x > 1)', '2'],
    params: [BOOLEAN],
    returns: LONG,
    nullable: false,
    states: () => [counted((q, x) => q.fold('count', x, x))],
  },
  {
    name: 'sum',
    example: ['sum(x)', '5'],
    params: [SUMMABLE],
    prepare: floatsAsDoubles,
    returns: ({ type }) => widened(type, 10, 0) ?? (isIntegral(type) ? LONG : DOUBLE),
    states: ({ type }) => [folded('sum', totalType(type))],
    finish: (q, total) => {
      if (q.type.kind === 'double') return total;
      const overflow = q.fail(
        q.type.kind === 'decimal' ? OUT_OF_RANGE : 'ARITHMETIC_OVERFLOW',
        `The sum {} is too large for its type. Cast the values to a wider one, ${ANSI_HINT}`,
        total,
      );
      // DuckDB lets a sum grow past 38 digits, and a cast to the same type checks nothing.
      const isWidest = q.type.kind === 'decimal' && q.type.precision === MAX_PRECISION;
      const fitted = `TRY_CAST(${isWidest ? `CAST(${total} AS VARCHAR)` : total} AS ${q.physical(q.type)})`;
      if (q.ansi) return `coalesce(${fitted}, CASE WHEN ${total} IS NOT NULL THEN ${overflow} END)`;
      return q.type.kind === 'long' ? wrapped(`CAST(${total} AS HUGEINT)`, 'long') : fitted;
    },
  },
  {
    name: 'avg',
    aliases: ['mean'],
    example: ['round(avg(x), 2)', '1.67'],
    params: [SUMMABLE],
    prepare: floatsAsDoubles,
    returns: ({ type }) => widened(type, 4, 4) ?? DOUBLE,
    states: ({ type }) => [folded('sum', totalType(type)), nonNullCount],
    finish: (q, total, count) =>
      q.type.kind === 'decimal'
        ? q.js(EXACT['/'], q.type, [
            [total, totalType(q.typeOf(0))],
            [count, LONG],
          ])
        : `CAST(${total} AS DOUBLE) / ${count}`,
  },
  { name: '$bit_or', params: [INT], returns: INT, states: () => [folded('bit_or', INT)] },
  logical('bool_and', ['every'], 'false'),
  logical('bool_or', ['some', 'any'], 'true'),
];
