// Aggregates whose result is the value of one row.
import { BOOLEAN, field, isNested, structOf } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import type { AggregateFunction, State } from '../definition.js';
import type { Expr } from '../expression.js';
import { ANY, firstType, ORDERABLE } from '../shorthand.js';
import { folded } from './totals.js';

function extreme(name: 'min' | 'max', shown: string): AggregateFunction {
  return {
    name,
    example: [`${name}(x)`, shown],
    params: [ORDERABLE],
    returns: firstType,
    states: ({ type }) => {
      if (!isNested(type)) return [folded(name, type)];
      const pick: State['merge'] = (q, x) => q.fold(`arg_${name}`, `${x}, ${q.orderKey(x, type)}`);
      return [{ type, update: pick, merge: pick }];
    },
  };
}

/** Of equal rows, Spark keeps the last. */
function extremeBy(name: 'min' | 'max', shown: string): AggregateFunction {
  return {
    name: `${name}_by`,
    example: [`${name}_by(x * 10, x)`, shown],
    params: [ANY, ORDERABLE],
    refusedArguments: 1,
    returns: firstType,
    ordered: true,
    states: (value, order) => {
      const pick = (q: Parameters<State['merge']>[0], pair: string, key: string): string =>
        q.fold(
          `arg_${name}`,
          `${pair}, row(${q.orderKey(key, order.type)}, ${name === 'min' ? '-' : ''}${q.position})`,
          `${key} IS NOT NULL`,
        );
      return [
        {
          type: structOf([field('value', value.type), field('order', order.type)]),
          update: (q, x, key) => pick(q, `struct_pack(f0 := ${x}, f1 := ${key})`, key),
          merge: (q, state) => pick(q, state, `struct_extract(${state}, 'f1')`),
        },
      ];
    },
    finish: (_, state) => `struct_extract(${state}, 'f0')`,
  };
}

function ignoresNulls(option: Expr | undefined): boolean {
  if (option && option.kind !== 'literal')
    throw unsupported('anything but true or false as the option to ignore NULLs');
  return option?.value === true;
}

/** The value is kept inside a struct, to tell a row that holds NULL from no row at all. */
function positional(
  name: string,
  aliases: string[],
  pick: 'arg_min' | 'arg_max',
  example: readonly [string, string],
): AggregateFunction {
  return {
    name,
    aliases,
    example,
    params: [ANY, BOOLEAN],
    optional: 1,
    returns: firstType,
    ordered: true,
    label: ([x], call) => `${call.name}(${x})`,
    states: (value, option) => [
      {
        type: structOf([field('value', value.type)]),
        update: (q, x) =>
          q.fold(pick, `struct_pack(f0 := ${x}), ${q.position}`, ignoresNulls(option) ? `${x} IS NOT NULL` : undefined),
        merge: (q, state) => q.fold(pick, `${state}, ${q.position}`),
      },
    ],
    finish: (_, state) => `struct_extract(${state}, 'f0')`,
  };
}

export const picking: readonly AggregateFunction[] = [
  extreme('min', '1'),
  extreme('max', '2'),
  extremeBy('min', '10'),
  extremeBy('max', '20'),
  positional('first', ['first_value', 'any_value'], 'arg_min', ['first(x)', '1']),
  positional('last', ['last_value'], 'arg_max', ['last(x, true)', '2']),
];
