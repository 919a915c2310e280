import { mapInputs, rewriteUp, type Plan } from '../plan.js';

function withoutRepartition(plan: Plan): Plan {
  if (plan.kind === 'repartition') return withoutRepartition(plan.input);
  return plan.kind === 'project' || plan.kind === 'filter' ? mapInputs(plan, withoutRepartition) : plan;
}

/** Rows need not move just before a step that moves them again. */
export function dropNeedlessRepartitions(plan: Plan): Plan {
  return rewriteUp(plan, (node) =>
    node.kind === 'repartition' || node.kind === 'sort' ? mapInputs(node, withoutRepartition) : node,
  );
}
