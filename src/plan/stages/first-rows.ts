// `show` and `take` want a few rows, which the start of the first file nearly always has.
import { mapInputs, type FileSlice, type Plan, type Scan } from '../plan.js';
import { isSplittable } from './leaves.js';

const TRIAL_BYTES = [1 << 20, 32 << 20];

/** A plan over the start of the input. If it gives `rows` rows, they are those of the whole plan. */
export interface Trial {
  readonly plan: Plan;
  readonly rows: number;
}

function startOf(scan: Scan, bytes: number): Scan | undefined {
  const files: FileSlice[] = [];
  let left = bytes;
  for (const file of scan.files) {
    if (left <= 0) break;
    files.push(isSplittable(scan, file) ? { ...file, end: Math.min(file.end, left) } : file);
    left -= file.size;
  }
  const sizeOf = (slices: readonly FileSlice[]): number => slices.reduce((total, { end }) => total + end, 0);
  return 2 * sizeOf(files) <= sizeOf(scan.files) ? { ...scan, files } : undefined;
}

/** Only steps that treat each row by itself may lie between the limit and the scan. */
function overStart(plan: Plan, bytes: number): Plan | undefined {
  if (plan.kind === 'scan') return startOf(plan, bytes);
  const input = plan.kind === 'project' || plan.kind === 'filter' ? overStart(plan.input, bytes) : undefined;
  return input && mapInputs(plan, () => input);
}

/** From the cheapest up. */
export function trialsOf(plan: Plan): Trial[] {
  if (plan.kind === 'project')
    return trialsOf(plan.input).map((trial) => ({ ...trial, plan: { ...plan, input: trial.plan } }));
  if (plan.kind !== 'limit' || plan.limit === undefined) return [];
  const rows = plan.limit;
  return TRIAL_BYTES.flatMap((bytes) => overStart(plan.input, bytes) ?? []).map((input) => ({
    plan: { ...plan, input },
    rows,
  }));
}
