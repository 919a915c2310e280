import { symlink } from 'node:fs/promises';

import type { Layout, LocalFiles } from '../../duckdb/scans/scan.js';
import type { FileSlice, Scan } from '../../plan/plan.js';
import type { TaskSpace } from '../format.js';
import { formatNamed } from '../formats.js';

const OPENED_AT_ONCE = 16;

/** DuckDB takes a backslash for a separator. */
async function plainPath(path: string, space: TaskSpace): Promise<string> {
  if (!path.includes('\\')) return path;
  const link = await space.temporaryFile();
  await symlink(path, link);
  return link;
}

/** Makes a scan's files readable here. Neighbours that are read alike form one group. */
export async function openScan(scan: Scan, space: TaskSpace): Promise<LocalFiles[]> {
  const format = formatNamed(scan.format);
  const groups: { key: string; layout: Layout; files: { localPath: string; slice: FileSlice }[] }[] = [];
  for (let first = 0; first < scan.files.length; first += OPENED_AT_ONCE) {
    space.signal.throwIfAborted();
    const slices = scan.files.slice(first, first + OPENED_AT_ONCE);
    // All settle before one fails the task, so that none still writes when its folder is removed.
    const outcomes = await Promise.allSettled(
      slices.map(async (slice) => ({ slice, opened: await format.open(slice, scan, space) })),
    );
    for (const outcome of outcomes) {
      if (outcome.status === 'rejected') throw outcome.reason;
      const { slice, opened } = outcome.value;
      if (!opened) continue;
      const key = JSON.stringify(opened.layout);
      if (groups.at(-1)?.key !== key) groups.push({ key, layout: opened.layout, files: [] });
      groups.at(-1)?.files.push({ localPath: await plainPath(opened.localPath, space), slice });
    }
  }
  return groups;
}
