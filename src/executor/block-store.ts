import { rmSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

import { makeLocalFolder } from '../fs/make-folder.js';
import { FetchFailure } from './failures.js';
import type { Block } from './task.js';

/** Copies another executor's block to a local file. */
export type FetchBlock = (jobId: number, block: Block, path: string) => Promise<void>;

const OWNER_ONLY = 0o700;

const keyOf = (attemptId: number, index: number): string => `${attemptId}-${index}`;

/** An executor's disk: a folder for each running job, and nothing at all between jobs. */
export class BlockStore {
  private readonly jobs = new Map<number, Map<string, Promise<string>>>();

  constructor(
    private readonly root: string,
    private readonly executorId: string,
    private readonly fetch: FetchBlock,
  ) {}

  folderOf(jobId: number): string {
    const folder = join(this.root, `job-${jobId}`);
    if (!this.jobs.has(jobId)) {
      makeLocalFolder(this.root, OWNER_ONLY);
      makeLocalFolder(folder);
      this.jobs.set(jobId, new Map());
    }
    return folder;
  }

  add(jobId: number, attemptId: number, paths: readonly string[]): void {
    for (const [index, path] of paths.entries())
      this.jobs.get(jobId)?.set(keyOf(attemptId, index), Promise.resolve(path));
  }

  /** Blocks are looked up, never named by a path, so that a request can reach no other file. */
  find(jobId: number, attemptId: number, index: number): Promise<string> | undefined {
    return this.jobs.get(jobId)?.get(keyOf(attemptId, index));
  }

  /** A block's file here. One that lies elsewhere is fetched once, however many tasks read it. */
  async localize(jobId: number, block: Block): Promise<string> {
    const key = keyOf(block.attemptId, block.index);
    const copy = join(this.folderOf(jobId), `fetched-${key}`);
    const blocks = this.jobs.get(jobId);
    if (!blocks?.has(key) && block.executorId !== this.executorId)
      blocks?.set(
        key,
        this.fetch(jobId, block, copy).then(() => copy),
      );
    try {
      const path = (await blocks?.get(key)) ?? copy;
      await stat(path);
      return path;
    } catch (error) {
      blocks?.delete(key);
      throw new FetchFailure(block, error);
    }
  }

  async release(jobId: number): Promise<void> {
    await rm(join(this.root, `job-${jobId}`), { recursive: true, force: true, maxRetries: 3 });
    this.jobs.delete(jobId);
    if (this.jobs.size === 0) this.clear();
  }

  clear(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
