// Shares files and ranges out among tasks.
import { getSetting, type Config } from '../../types/config.js';
import { present } from '../../types/errors.js';
import { SETTINGS } from '../../types/settings.js';
import type { FileSlice, PlanOf, Scan } from '../plan.js';
import { rangeLength } from './estimate.js';
import type { Piece } from './piece.js';

export const isSplittable = (scan: Scan, { path }: FileSlice): boolean => scan.splittable && !path.endsWith('.gz');

/** Spark's rule: small files share a task, and large ones are cut, so that each core has work. Files keep their order. */
function packFiles(scan: Scan, cores: number, config: Config): FileSlice[][] {
  const openCost = getSetting(config, SETTINGS.openCostBytes);
  const total = scan.files.reduce((sum, { size }) => sum + size + openCost, 0);
  const target = Math.min(
    getSetting(config, SETTINGS.maxPartitionBytes),
    Math.max(openCost, Math.ceil(total / cores), 1),
  );
  const tasks: FileSlice[][] = [[]];
  let filled = 0;
  for (const file of scan.files) {
    const length = isSplittable(scan, file) ? target : file.size;
    for (let start = 0; start < file.size; start += length) {
      const end = Math.min(file.size, start + length);
      if (filled > 0 && filled + end - start > target) {
        tasks.push([]);
        filled = 0;
      }
      present(tasks.at(-1)).push({ ...file, start, end });
      filled += end - start + openCost;
    }
  }
  return tasks;
}

/** Neighbouring slices of a file become one again. */
function rejoined(slices: readonly FileSlice[]): FileSlice[] {
  const joined: FileSlice[] = [];
  for (const slice of slices) {
    const last = joined.at(-1);
    if (last?.path === slice.path && last.end === slice.start) joined[joined.length - 1] = { ...last, end: slice.end };
    else joined.push(slice);
  }
  return joined;
}

export function splitScan(scan: Scan, cores: number, config: Config): Piece {
  const tasks = packFiles(scan, cores, config);
  return {
    count: tasks.length,
    at: (partitions) => ({ ...scan, files: rejoined(partitions.flatMap((i) => present(tasks[i]))) }),
    notes: [],
  };
}

/** A task's partitions are always neighbours, so they make one range. */
export function splitRange(range: PlanOf<'range'>, count: number): Piece {
  const bound = (partition: number): string =>
    partition === count
      ? range.end
      : String(BigInt(range.start) + ((rangeLength(range) * BigInt(partition)) / BigInt(count)) * BigInt(range.step));
  return {
    count,
    at: (partitions) => ({
      ...range,
      start: bound(present(partitions[0])),
      end: bound(present(partitions.at(-1)) + 1),
    }),
    notes: [],
  };
}
