import { substitute, type Expr } from '../../functions/expression.js';
import { isIntegral } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import { outputOf, rewriteUp, type Aggregate, type Named, type Plan, type PlanOf } from '../plan.js';

/** On a cluster each branch gets a shuffle of its own. */
const MAX_BRANCHES = 8;

/** For each of the union's columns, what it is in one branch: a constant, or that branch's column. */
function columnsIn(branch: Plan, union: PlanOf<'union'>): Map<number, Expr> {
  const output = outputOf(branch);
  return new Map(
    union.output.map(({ id }, i) => {
      const expr = branch.kind === 'project' ? branch.columns[i]?.expr : undefined;
      return [id, expr?.kind === 'literal' ? expr : present(output[i])];
    }),
  );
}

function tellsApart({ expr }: Named, branches: readonly ReadonlyMap<number, Expr>[]): boolean {
  if (expr.kind !== 'attribute' || !(expr.type.kind === 'string' || isIntegral(expr.type))) return false;
  const tags = branches.map((columns) => columns.get(expr.id)).filter((tag) => tag?.kind === 'literal');
  return new Set(tags.map(({ value }) => String(value))).size === branches.length;
}

function split(node: Aggregate, union: PlanOf<'union'>): Plan {
  const branches = union.inputs.map((branch) => columnsIn(branch, union));
  if (!node.keys.some((key) => tellsApart(key, branches))) return node;
  const inputs = union.inputs.map((input, i): Plan => {
    const within = <E extends Expr>(column: Named<E>): Named<E> => ({
      ...column,
      expr: substitute(column.expr, present(branches[i])) as E,
    });
    return { ...node, input, keys: node.keys.map(within), aggregates: node.aggregates.map(within) };
  });
  return { kind: 'union', output: outputOf(node), inputs };
}

/** If each branch of a union has its own constant among the keys, no group spans two, and that key need not be hashed. */
export function aggregateUnionBranches(plan: Plan): Plan {
  return rewriteUp(plan, (node) =>
    node.kind === 'aggregate' && node.input.kind === 'union' && node.input.inputs.length <= MAX_BRANCHES
      ? split(node, node.input)
      : node,
  );
}
