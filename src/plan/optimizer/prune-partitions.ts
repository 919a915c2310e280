import { canFail } from '../../functions/can-fail.js';
import { attributesOf, newAttribute } from '../../functions/expression.js';
import { INT } from '../../types/data-type.js';
import type { Value } from '../../types/values/value.js';
import { idsOf, itself, nodesOf, rewriteUp, type Plan, type Scan } from '../plan.js';

/** Runs a plan, and gives its rows. */
export type Collect = (plan: Plan) => Promise<readonly (readonly Value[])[]>;

async function withMatchingFiles(scan: Scan, collect: Collect): Promise<Scan> {
  const ids = idsOf(scan.partitionColumns);
  const onFolders = scan.filters.map((filter) => attributesOf(filter).every(({ id }) => ids.has(id)));
  const conditions = scan.filters.filter(
    (filter, i) => onFolders[i] && (!canFail(filter) || !onFolders.slice(0, i).includes(false)),
  );
  if (ids.size === 0 || conditions.length === 0) return scan;
  const index = newAttribute('file', { type: INT, nullable: false });
  const files: Plan = {
    kind: 'local',
    output: [index, ...scan.partitionColumns],
    rows: scan.files.map(({ partition }, i) => [i, ...partition]),
  };
  const rows = await collect({
    kind: 'project',
    input: { kind: 'filter', input: files, conditions },
    columns: [itself(index)],
  });
  const matching = new Set(rows.map(([i]) => i));
  return {
    ...scan,
    files: scan.files.filter((_, i) => matching.has(i)),
    filters: scan.filters.filter((filter) => !conditions.includes(filter)),
  };
}

/** Leaves out the files whose `key=value` folders fail a filter. The filter is run as a query on the folders' values. */
export async function prunePartitions(plan: Plan, collect: Collect): Promise<Plan> {
  const pruned = new Map<Plan, Plan>();
  for (const node of nodesOf(plan)) if (node.kind === 'scan') pruned.set(node, await withMatchingFiles(node, collect));
  return rewriteUp(plan, (node) => pruned.get(node) ?? node);
}
