import { inputsOf, type Plan } from '../plan.js';

const BYTES_PER_VALUE = 8;

export const rangeLength = ({ start, end, step }: { start: string; end: string; step: string }): bigint => {
  const [span, stride] = [BigInt(end) - BigInt(start), BigInt(step)];
  return span > 0n === stride > 0n ? (span + stride - (stride > 0n ? 1n : -1n)) / stride : 0n;
};

/** A generous guess at the size of a plan's output, from the sizes of its files. */
export function estimateBytes(plan: Plan): number {
  const inputs = inputsOf(plan).map(estimateBytes);
  const total = inputs.reduce((sum, bytes) => sum + bytes, 0);
  switch (plan.kind) {
    case 'scan': {
      const share = Math.min(1, Math.max(1, plan.output.length) / Math.max(1, plan.dataColumns.length));
      return share * plan.files.reduce((sum, { start, end }) => sum + end - start, 0);
    }
    case 'local':
    case 'values':
      return plan.rows.length * Math.max(1, plan.output.length) * BYTES_PER_VALUE;
    case 'range':
      return Number(rangeLength(plan)) * BYTES_PER_VALUE;
    case 'aggregate':
      return plan.keys.length === 0 ? BYTES_PER_VALUE : total;
    case 'limit':
      return Math.min(total, (plan.limit ?? Infinity) * 16 * BYTES_PER_VALUE);
    case 'join':
      return plan.conditions.length > 0
        ? total
        : Math.max(
            total,
            inputs.reduce((product, bytes) => product * bytes, 1 / BYTES_PER_VALUE),
          );
    default:
      return total;
  }
}
