import { newAttribute } from '../../functions/expression.js';
import type { Query } from '../analyzer/analyzer.js';
import type { Plan } from '../plan.js';
import { aggregateUnionBranches } from './aggregate-union-branches.js';
import { dropNeedlessRepartitions } from './drop-needless-repartitions.js';
import { fixCurrentTime } from './fix-current-time.js';
import { flattenUnions } from './flatten-unions.js';
import { mergeProjections } from './merge-projections.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';

/** In order. Join order, and all that happens inside one task, is left to DuckDB. */
const RULES: readonly ((plan: Plan) => Plan)[] = [
  pruneColumns,
  mergeProjections,
  fixCurrentTime,
  pushFilters,
  dropNeedlessRepartitions,
  pruneColumns,
  mergeProjections,
  flattenUnions,
  aggregateUnionBranches,
];

/** A plan whose output is exactly the query's columns, in order. */
export function optimize({ plan, columns }: Query): Plan {
  const top: Plan = {
    kind: 'project',
    input: plan,
    columns: columns.map((expr) => ({ attribute: newAttribute(expr.name, expr), expr })),
  };
  return RULES.reduce<Plan>((current, rule) => rule(current), top);
}
