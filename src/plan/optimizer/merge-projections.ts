import { attributesOf, childrenOf, substitute, type Expr } from '../../functions/expression.js';
import { outputOf, rewriteUp, type Plan, type PlanOf } from '../plan.js';

/** Deeper expressions print as longer SQL, and gain nothing. */
const MAX_MERGED_DEPTH = 16;

const depthOf = (expr: Expr): number => 1 + childrenOf(expr).reduce((most, child) => Math.max(most, depthOf(child)), 0);

export const isTrivial = (expr: Expr): boolean => expr.kind === 'attribute' || expr.kind === 'literal';

export const definitionsOf = ({ columns }: PlanOf<'project'>): Map<number, Expr> =>
  new Map(columns.map(({ attribute, expr }) => [attribute.id, expr]));

function merged(outer: PlanOf<'project'>, inner: PlanOf<'project'>): PlanOf<'project'> {
  const definitions = definitionsOf(inner);
  const uses = outer.columns.flatMap(({ expr }) => attributesOf(expr));
  const computedUses = uses.filter((use) => !isTrivial(definitions.get(use.id) ?? use)).map(({ id }) => id);
  if (new Set(computedUses).size < computedUses.length) return outer;
  const columns = outer.columns.map(({ attribute, expr }) => ({ attribute, expr: substitute(expr, definitions) }));
  const tooDeep = columns.some(
    ({ expr }, i) => !isTrivial(outer.columns[i]?.expr ?? expr) && depthOf(expr) > MAX_MERGED_DEPTH,
  );
  return tooDeep && computedUses.length > 0 ? outer : { kind: 'project', input: inner.input, columns };
}

function changesNothing({ input, columns }: PlanOf<'project'>): boolean {
  const output = outputOf(input);
  return (
    output.length === columns.length &&
    columns.every(
      ({ attribute, expr }, i) => expr.kind === 'attribute' && expr.id === attribute.id && expr.id === output[i]?.id,
    )
  );
}

/** Makes one projection of two, unless that would compute something twice. */
export function mergeProjections(plan: Plan): Plan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'project') return node;
    const project = node.input.kind === 'project' ? merged(node, node.input) : node;
    return changesNothing(project) ? project.input : project;
  });
}
