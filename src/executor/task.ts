// What passes between the driver and an executor.
import type { Plan } from '../plan/plan.js';
import type { Sink } from '../plan/stages/stage.js';
import type { StagedFile } from '../sources/files/commit.js';
import type { Batch } from '../types/values/value.js';

/** One file of one attempt's shuffle output. */
export interface Block {
  readonly executorId: string;
  readonly address: string;
  readonly attemptId: number;
  readonly index: number;
  readonly partition: number;
}

export interface Task {
  readonly jobId: number;
  /** Unique in the application, so that no attempt overwrites another's files. */
  readonly attemptId: number;
  readonly partition: number;
  readonly plan: Plan;
  readonly sink: Sink;
  /** Every block that the task reads, by the stage that wrote it, in the order of that stage's tasks. */
  readonly blocks: Readonly<Record<number, readonly Block[]>>;
}

export type TaskOutput =
  /** The partition of each block. */
  | { readonly kind: 'blocks'; readonly partitions: readonly number[] }
  | { readonly kind: 'rows'; readonly batches: readonly Batch[]; readonly bytes: number }
  | { readonly kind: 'files'; readonly files: readonly StagedFile[] };

export interface TaskFailure {
  readonly kind: 'failure';
  readonly condition: string;
  readonly detail: string;
  /** Another attempt might not meet it. */
  readonly transient: boolean;
  /** The attempt whose block could not be fetched. */
  readonly missingAttempt?: number;
  /** For `--verbose`. */
  readonly trace?: string;
}

export type TaskOutcome = TaskOutput | TaskFailure;

/** An executor, as the driver uses it. */
export interface TaskRunner {
  /** Settles only when the task has stopped working, and never rejects. */
  run(task: Task): Promise<TaskOutcome>;
  kill(attemptId: number): void;
  /** Removes a job's blocks. */
  release(jobId: number): Promise<void>;
}
