// Runs a task's statement into the driver, into shuffle blocks, or into files.
import type { Database } from '../duckdb/database.js';
import { printPlan, type Inputs } from '../duckdb/print-plan.js';
import { BUCKET, printSampledKeys, printShuffleWrite } from '../duckdb/sinks/shuffle.js';
import { Statement } from '../duckdb/statement.js';
import { outputOf } from '../plan/plan.js';
import type { Partitioning } from '../plan/stages/stage.js';
import { writeFiles } from '../sources/files/write-task.js';
import { STRING } from '../types/data-type.js';
import { KindlingError } from '../types/errors.js';
import type { Batch, Value } from '../types/values/value.js';
import type { Task, TaskOutput } from './task.js';

export interface Running {
  readonly task: Task;
  readonly inputs: Inputs;
  readonly database: Database;
  readonly signal: AbortSignal;
  /** Where the attempt's blocks go, and how to make them known. */
  readonly blockPath: string;
  readonly addBlocks: (paths: readonly string[]) => void;
}

export function resultTooLarge(maxBytes: number): KindlingError {
  return new KindlingError(
    'RESULT_TOO_LARGE',
    `The result is larger than spark.driver.maxResultSize (${maxBytes} bytes). Write it to files, take fewer rows, or raise the setting.`,
  );
}

function sizeOf(value: Value): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 8 + value.length;
  return typeof value === 'object' && value !== null
    ? value.reduce<number>((total, item) => total + sizeOf(item), 8)
    : 8;
}

async function collect({ task, inputs, database, signal }: Running, maxBytes: number): Promise<TaskOutput> {
  const statement = new Statement();
  const batches: Batch[] = [];
  let bytes = 0;
  await database.query(
    statement.finish(printPlan(statement, task.plan, inputs)),
    outputOf(task.plan).map(({ type }) => type),
    signal,
    (batch) => {
      bytes += sizeOf(batch.columns);
      if (bytes > maxBytes) throw resultTooLarge(maxBytes);
      batches.push(batch);
    },
  );
  return { kind: 'rows', batches, bytes };
}

async function rangeBounds({ inputs, database, signal }: Running, partitioning: Partitioning): Promise<string[]> {
  if (partitioning.kind !== 'range') return [];
  const keys = (await database.rows(printSampledKeys(partitioning, inputs), [STRING], signal)).map(([key]) =>
    String(key),
  );
  return Array.from(
    { length: partitioning.count - 1 },
    (_, i) => keys[Math.floor(((i + 1) * keys.length) / partitioning.count)] ?? [],
  ).flat();
}

async function shuffle(running: Running, how: Parameters<typeof printShuffleWrite>[3]): Promise<TaskOutput> {
  const { task, inputs, database, signal, blockPath } = running;
  const { rows, paths } = await database.copy(printShuffleWrite(task.plan, inputs, blockPath, how), signal);
  const blocks = rows === 0 ? [] : paths;
  running.addBlocks(blocks);
  return {
    kind: 'blocks',
    partitions: blocks.map((path) =>
      Number(new RegExp(`${BUCKET}=(\\d+)`).exec(path.slice(blockPath.length))?.[1] ?? 0),
    ),
  };
}

export async function runIntoSink(running: Running): Promise<TaskOutput> {
  const { task, inputs, database, signal } = running;
  const { sink } = task;
  switch (sink.kind) {
    case 'collect':
      return collect(running, sink.maxBytes || Infinity);
    case 'files':
      return { kind: 'files', files: await writeFiles({ ...task, sink }, inputs, database, signal) };
    case 'sample':
      return shuffle(running, { sampleRows: sink.rows });
    case 'shuffle': {
      const { partitioning } = sink;
      return shuffle(
        running,
        partitioning.kind === 'single'
          ? {}
          : { partitioning, start: task.partition, bounds: await rangeBounds(running, partitioning) },
      );
    }
  }
}
