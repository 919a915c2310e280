import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';

import { Database } from '../duckdb/database.js';
import type { Inputs } from '../duckdb/print-plan.js';
import type { LocalFiles } from '../duckdb/scans/scan.js';
import { nodesOf, type PlanOf, type Scan } from '../plan/plan.js';
import { shufflesRead } from '../plan/stages/exchanges.js';
import { openScan } from '../sources/files/open.js';
import type { TaskSpace } from '../sources/format.js';
import { blameDamagedFile } from '../sources/parquet/damage.js';
import { KindlingError } from '../types/errors.js';
import { BlockStore, type FetchBlock } from './block-store.js';
import { describeTaskFailure } from './failures.js';
import { runIntoSink } from './sinks.js';
import type { Task, TaskOutcome, TaskOutput, TaskRunner } from './task.js';

export interface ExecutorOptions {
  readonly id: string;
  readonly cores: number;
  readonly memoryBytes: number | undefined;
  /** The executor's own, which it makes and removes. */
  readonly folder: string;
  readonly fetch: FetchBlock;
}

/** The rest of an executor's memory is for JavaScript, and for what DuckDB does not count. */
const DUCKDB_SHARE = 0.75;
const FETCHED_AT_ONCE = 8;

/** DuckDB already spreads one task over all cores; a second keeps them busy while the first starts and ends. */
export const slotsFor = (cores: number): number => Math.min(cores, 2);

/** Runs tasks, in the driver's process or in one of its own. */
export class Executor implements TaskRunner {
  readonly blocks: BlockStore;
  private readonly running = new Map<
    number,
    { readonly controller: AbortController; readonly done: Promise<TaskOutcome> }
  >();
  private opening: Promise<Database> | undefined;

  constructor(private readonly options: ExecutorOptions) {
    this.blocks = new BlockStore(options.folder, options.id, options.fetch);
  }

  /** Opens DuckDB, which the first task would otherwise wait for. */
  database(): Promise<Database> {
    const { cores, memoryBytes, folder } = this.options;
    return (this.opening ??= Database.open({
      threads: cores,
      memoryBytes: memoryBytes && memoryBytes * DUCKDB_SHARE,
      spillFolder: folder,
    }));
  }

  async run(task: Task): Promise<TaskOutcome> {
    const controller = new AbortController();
    const done = this.attempt(task, controller.signal).catch(describeTaskFailure);
    this.running.set(task.attemptId, { controller, done });
    return done.finally(() => this.running.delete(task.attemptId));
  }

  kill(attemptId: number): void {
    this.running.get(attemptId)?.controller.abort(new KindlingError('TASK_KILLED', 'The task was stopped.'));
  }

  release(jobId: number): Promise<void> {
    return this.blocks.release(jobId);
  }

  async stop(): Promise<void> {
    for (const attemptId of this.running.keys()) this.kill(attemptId);
    await Promise.all([...this.running.values()].map(({ done }) => done));
    (await this.opening)?.close();
    this.blocks.clear();
  }

  private async attempt(task: Task, signal: AbortSignal): Promise<TaskOutput> {
    const { jobId, attemptId } = task;
    const folder = this.blocks.folderOf(jobId);
    const scratch = join(folder, `scratch-${attemptId}`);
    let files = 0;
    const temporaryFile = async (): Promise<string> => {
      const path = join(scratch, String(files++));
      await mkdir(scratch, { recursive: true });
      return path;
    };
    try {
      const [database, inputs] = await Promise.all([this.database(), this.openInputs(task, { temporaryFile, signal })]);
      const addBlocks = (paths: readonly string[]): void => this.blocks.add(jobId, attemptId, paths);
      const running = {
        task,
        inputs,
        database,
        signal,
        blockPath: join(folder, `blocks-${attemptId}`),
        addBlocks,
      };
      return await runIntoSink(running).catch((error: unknown) => blameDamagedFile(error, inputs, database, signal));
    } finally {
      if (files > 0) await rm(scratch, { recursive: true, force: true });
    }
  }

  private async openInputs({ jobId, plan, sink, blocks }: Task, space: TaskSpace): Promise<Inputs> {
    const scans = new Map<Scan, LocalFiles[]>();
    const shuffles = new Map<PlanOf<'shuffle'>, string[]>();
    for (const node of nodesOf(plan)) if (node.kind === 'scan') scans.set(node, await openScan(node, space));
    for (const node of shufflesRead(plan, sink)) {
      const wanted = node.partitions.flatMap(
        (partition) => blocks[node.stage]?.filter((block) => block.partition === partition) ?? [],
      );
      const paths: string[] = [];
      while (paths.length < wanted.length) {
        space.signal.throwIfAborted();
        paths.push(
          ...(await Promise.all(
            wanted
              .slice(paths.length, paths.length + FETCHED_AT_ONCE)
              .map((block) => this.blocks.localize(jobId, block)),
          )),
        );
      }
      shuffles.set(node, paths);
    }
    return { scans, shuffles };
  }
}
