import { literal, replace, type Expr } from '../../functions/expression.js';
import { TIMESTAMP } from '../../types/data-type.js';
import { rewriteUp, type Named, type Plan } from '../plan.js';

/** Gives `current_timestamp()` one value for the whole query, on every executor and in every attempt. */
export function fixCurrentTime(plan: Plan): Plan {
  const now = literal(`${Date.now()}000`, TIMESTAMP);
  const fix = (expr: Expr): Expr =>
    replace(expr, (part) => (part.kind === 'call' && part.name === '$now' ? now : undefined));
  const fixNamed = <E extends Expr>(column: Named<E>): Named<E> => ({ ...column, expr: fix(column.expr) as E });
  return rewriteUp(plan, (node) => {
    if ('columns' in node) return { ...node, columns: node.columns.map(fixNamed) };
    if ('conditions' in node) return { ...node, conditions: node.conditions.map(fix) };
    if (node.kind === 'aggregate')
      return { ...node, keys: node.keys.map(fixNamed), aggregates: node.aggregates.map(fixNamed) };
    if (node.kind === 'repartition') return { ...node, by: node.by.map(fix) };
    return node.kind === 'values' ? { ...node, rows: node.rows.map((row) => row.map(fix)) } : node;
  });
}
