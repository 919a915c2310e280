import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';

import type { TaskRunner } from '../executor/task.js';
import type { ExecutorInfo } from '../scheduler/scheduler.js';
import { optionalSetting, type Config } from '../types/config.js';
import { SETTINGS } from '../types/settings.js';

export interface ClusterListener {
  added(executor: ExecutorInfo, runner: TaskRunner): void;
  lost(executorId: string, reason: string): void;
  /** No executor will come any more. */
  failed(detail: string): void;
}

/** Where executors come from. While no job runs, a cluster must not keep the program alive. */
export interface Cluster {
  /** Ends every executor, and removes their files. */
  stop(): Promise<void>;
  /** The same, for a process that is exiting and cannot wait. */
  abandon(): void;
}

/** A new path beneath `parent`, which an executor may make and remove. */
export const newScratchFolder = (parent = tmpdir()): string => resolve(parent, `kindling-${randomUUID()}`);

export const localDirOf = (config: Config): string | undefined =>
  optionalSetting(config, SETTINGS.localDir)?.split(',')[0];
