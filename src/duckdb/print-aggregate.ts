import type { AggregateLowering } from '../functions/definition.js';
import type { AggregateCall, Expr } from '../functions/expression.js';
import { aggregateFunction } from '../functions/table.js';
import type { Aggregate } from '../plan/plan.js';
import { isFloating } from '../types/data-type.js';
import { present } from '../types/errors.js';
import { typed } from './physical-types.js';
import { loweringFor, printExpression } from './print-expression.js';
import { columnOf, selectList } from './quoting.js';
import type { Statement } from './statement.js';

const POSITION = 'row_position';

/** Three selects: the arguments of each row, the states of each group, and the results. */
export function printAggregate(statement: Statement, node: Aggregate, from: string): string {
  const isFinal = node.step?.mode === 'final';
  const perRow = new Map<string, string>();
  const computed = (sql: string): string => {
    if (/^c\d+$/.test(sql)) return sql;
    if (!perRow.has(sql)) perRow.set(sql, statement.fresh('a'));
    return present(perRow.get(sql));
  };
  const print = (expr: Expr): string => printExpression(statement, expr);

  function loweringOf(call: AggregateCall): { q: AggregateLowering; args: string[] } {
    const filter = call.filter && !isFinal ? computed(print(call.filter)) : undefined;
    const guarded = (arg: Expr): string =>
      call.filter ? `CASE WHEN ${print(call.filter)} THEN ${print(arg)} END` : print(arg);
    const args = isFinal ? [] : call.args.map((arg) => computed(guarded(arg)));
    const fold = (name: string, values: string, where?: string): string => {
      const conditions = [filter, where].filter((condition) => condition !== undefined).join(' AND ');
      return `${name}(${call.distinct ? 'DISTINCT ' : ''}${values})${conditions && ` FILTER (WHERE ${conditions})`}`;
    };
    return { q: { ...loweringFor(statement, call, args), fold, position: POSITION, distinct: call.distinct }, args };
  }

  // Spark's groups know no negative zero.
  const printKey = (key: Expr): string =>
    isFloating(key.type)
      ? statement.fill([print(key)], (x) => `CASE WHEN ${x} = 0 THEN abs(${x}) ELSE ${x} END`)
      : print(key);
  // A constant splits no group. One must stay if all are, so that no rows still give no group.
  const varying = node.keys.filter(({ expr }) => expr.kind !== 'literal');
  const grouped = varying.length > 0 ? varying : node.keys;
  const keys = grouped.map(({ expr }) => computed(printKey(expr)));
  const perGroup = grouped.map(({ attribute }, i) => `${keys[i]} AS k${attribute.id}`);
  const results = node.keys.map(
    (key) => `${grouped.includes(key) ? `k${key.attribute.id}` : printKey(key.expr)} AS ${columnOf(key.attribute)}`,
  );
  for (const [index, { attribute, expr }] of node.aggregates.entries()) {
    const row = aggregateFunction(expr.name);
    const { q, args } = loweringOf(expr);
    const shuffled = node.step?.states[index]?.map(columnOf) ?? [];
    const states = row.states(...expr.args).map((state, i) => {
      const name = statement.fresh('s');
      perGroup.push(
        `${typed(isFinal ? state.merge(q, present(shuffled[i])) : state.update(q, ...args), state.type)} AS ${name}`,
      );
      return name;
    });
    if (node.step?.mode === 'partial') results.push(...states.map((state, i) => `${state} AS ${shuffled[i]}`));
    else
      results.push(`${typed(row.finish?.(q, ...states) ?? present(states[0]), expr.type)} AS ${columnOf(attribute)}`);
  }
  if (node.aggregates.some(({ expr }) => aggregateFunction(expr.name).ordered))
    perRow.set('row_number() OVER ()', POSITION);
  const rows = `SELECT ${['*', ...[...perRow].map(([sql, name]) => `${sql} AS ${name}`)].join(', ')} FROM ${from}`;
  const groups = `SELECT ${perGroup.join(', ') || 'count(*)'} FROM (${rows})${keys.length > 0 ? ` GROUP BY ${keys.join(', ')}` : ''}`;
  return `SELECT ${selectList(results)} FROM (${groups})`;
}
