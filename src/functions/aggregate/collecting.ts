import { arrayOf, type Type } from '../../types/data-type.js';
import type { AggregateFunction } from '../definition.js';
import type { Expr } from '../expression.js';
import { sortedList } from '../scalar/collections.js';
import { ANY, named, ORDERABLE } from '../shorthand.js';

const listOf = ({ type }: Expr): Type => arrayOf(type, false);

export const collecting: readonly AggregateFunction[] = [
  {
    name: 'collect_list',
    aliases: ['array_agg'],
    example: ['collect_list(x)', '[1, 2, 2]'],
    params: [ANY],
    returns: listOf,
    nullable: false,
    ordered: true,
    label: named('collect_list'),
    states: (value) => [
      {
        type: listOf(value),
        update: (q, x) => q.fold('list', `${x} ORDER BY ${q.distinct ? x : q.position}`, `${x} IS NOT NULL`),
        merge: (q, state) => `flatten(list(${state} ORDER BY ${q.position}))`,
      },
    ],
    finish: (_, list) => `coalesce(${list}, [])`,
  },
  {
    name: 'collect_set',
    example: ['collect_set(x)', '[1, 2]'],
    params: [ORDERABLE],
    returns: listOf,
    nullable: false,
    states: (value) => [
      {
        type: listOf(value),
        update: (q, x) => q.fold('list', q.distinct ? x : `DISTINCT ${x}`, `${x} IS NOT NULL`),
        merge: (_, state) => `list_distinct(flatten(list(${state})))`,
      },
    ],
    // Spark promises no order. A sorted one is at least the same on every master.
    finish: (q, list) => `coalesce(${sortedList(q, list, q.typeOf(0), "'ASC'")}, [])`,
  },
];
