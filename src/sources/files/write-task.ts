import type { Database } from '../../duckdb/database.js';
import type { Inputs } from '../../duckdb/print-plan.js';
import { printFileWrite } from '../../duckdb/sinks/files.js';
import { baseName } from '../../fs/file-system.js';
import { fileSystemOf } from '../../fs/schemes.js';
import { outputOf, type Plan } from '../../plan/plan.js';
import type { FileSink } from '../../plan/stages/stage.js';
import { pad } from '../../types/datetime/calendar.js';
import { present } from '../../types/errors.js';
import { formatNamed } from '../formats.js';
import type { StagedFile } from './commit.js';
import { partitionFolder } from './partition-folders.js';

export interface WriteAttempt {
  readonly plan: Plan;
  readonly sink: FileSink;
  readonly partition: number;
  readonly attemptId: number;
}

/** Writes one task's rows to the staging folder, and names each file as Spark would. */
export async function writeFiles(
  attempt: WriteAttempt,
  inputs: Inputs,
  database: Database,
  signal: AbortSignal,
): Promise<StagedFile[]> {
  const { plan, sink, partition, attemptId } = attempt;
  const columns = outputOf(plan);
  const { output, extension } = formatNamed(sink.format).output(
    sink.options,
    columns.filter((_, i) => !sink.partitionBy.includes(i)),
  );
  const target = fileSystemOf(sink.staging).localPath(`${sink.staging}/${attemptId}`);
  const { rows, paths } = await database.copy(printFileWrite(plan, inputs, sink, output, target), signal);
  if (rows === 0 && (partition > 0 || sink.partitionBy.length > 0)) return [];
  if (rows === 0 && sink.split) {
    // An empty result is still one file, which holds the schema.
    const { split: _, ...unsplit } = sink;
    await fileSystemOf(sink.staging).remove(target);
    return writeFiles({ ...attempt, sink: unsplit }, inputs, database, signal);
  }
  const counts = new Map<string, number>();
  return paths.map((staged) => {
    const values = staged
      .slice(target.length)
      .split('/')
      .slice(1, -1)
      .map((folder) => decodeURIComponent(folder.slice(folder.indexOf('=') + 1)));
    const folders = sink.partitionBy.map((position, level) =>
      partitionFolder(present(columns[position]).name, present(values[level]).slice(1)),
    );
    const stem = [
      ...folders,
      `part-${pad(sink.split ? Number(values.at(-1)) : partition, 5)}-${baseName(sink.staging)}`,
    ].join('/');
    const count = counts.get(stem) ?? 0;
    counts.set(stem, count + 1);
    return { staged, name: `${stem}${folders.length > 0 ? '.' : '-'}c${pad(count, 3)}${extension}` };
  });
}
