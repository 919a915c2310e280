import { rewriteUp, type Plan } from '../plan.js';

/** A projection that only gives its input's columns new ids means nothing to a union, which matches by position. */
function branchesOf(input: Plan): readonly Plan[] {
  if (input.kind === 'union') return input.inputs;
  if (input.kind !== 'project' || input.input.kind !== 'union') return [input];
  const { output, inputs } = input.input;
  const inOrder =
    input.columns.length === output.length &&
    input.columns.every(({ expr }, i) => expr.kind === 'attribute' && expr.id === output[i]?.id);
  return inOrder ? inputs : [input];
}

/** Makes one union of a chain of them. */
export function flattenUnions(plan: Plan): Plan {
  return rewriteUp(plan, (node) =>
    node.kind === 'union' ? { ...node, inputs: node.inputs.flatMap(branchesOf) } : node,
  );
}
