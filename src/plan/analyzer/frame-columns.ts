// Finds what `df.col('a')` has become in a plan that was built from `df`.
import type { Attribute } from '../../functions/expression.js';
import { AnalysisException } from '../../types/errors.js';
import { quoteName } from '../../types/names.js';
import type { Frame } from '../unresolved.js';
import type { Lineage, Scope, ScopeColumn } from './scope.js';

export const FOREIGN_COLUMN = 'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT';

/** Each id that the column has in `lineage`, with the fewest steps from the frame to it. */
function trace(
  lineage: Lineage,
  frame: Frame,
  id: number,
  seen: Map<Lineage, Map<number, number>>,
): Map<number, number> {
  const known = seen.get(lineage);
  if (known) return known;
  const steps = new Map<number, number>(lineage.frame === frame ? [[id, 0]] : []);
  for (const input of steps.size === 0 ? lineage.inputs : []) {
    for (const [innerId, count] of trace(input, frame, id, seen)) {
      const outerId = lineage.renamed?.get(innerId)?.id ?? innerId;
      steps.set(outerId, Math.min(steps.get(outerId) ?? Infinity, count + (lineage.frame ? 1 : 0)));
    }
  }
  seen.set(lineage, steps);
  return steps;
}

/** The columns of `scope` that are `attribute` of `frame`: more than one if a self-join leaves it open. */
export function candidatesIn(scope: Scope, frame: Frame, attribute: Attribute): ScopeColumn[] {
  const traced = scope.lineage ? trace(scope.lineage, frame, attribute.id, new Map()) : new Map<number, number>();
  // A column keeps its id from frame to frame, so one taken from a relative of the input may be here too.
  const steps = traced.size > 0 ? traced : new Map([[attribute.id, 0]]);
  const stepsTo = (column: ScopeColumn): number => steps.get(column.attribute.id) ?? Infinity;
  const present = [...scope.columns, ...(scope.hidden ?? [])].filter((column) => steps.has(column.attribute.id));
  const fewest = Math.min(...present.map(stepsTo));
  const closest = present.filter((column) => stepsTo(column) === fewest);
  return closest.filter((column, i) => closest.findIndex((other) => other.attribute.id === column.attribute.id) === i);
}

export function findFrameColumn(scopes: readonly Scope[], frame: Frame, attribute: Attribute): ScopeColumn {
  for (const scope of scopes) {
    const [column, ...others] = candidatesIn(scope, frame, attribute);
    if (column && others.length === 0) return column;
    if (!column) continue;
    throw new AnalysisException(
      'AMBIGUOUS_COLUMN_REFERENCE',
      `The column ${quoteName(attribute.name)} is on both sides of a self-join. Name the sides with df.alias('a'), and use F.col('a.${attribute.name}').`,
    );
  }
  throw new AnalysisException(
    FOREIGN_COLUMN,
    `The column ${quoteName(attribute.name)} belongs to another DataFrame, or has been dropped or replaced. Use F.col('${attribute.name}').`,
  );
}
