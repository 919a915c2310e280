import type { Block, TaskFailure, TaskOutput } from '../executor/task.js';
import { shufflesRead } from '../plan/stages/exchanges.js';
import type { Stage } from '../plan/stages/stage.js';
import { present } from '../types/errors.js';

export interface Attempt {
  readonly id: number;
  readonly job: JobState;
  readonly stage: StageState;
  readonly partition: number;
  readonly executorId: string;
  readonly address: string;
}

export class StageState {
  /** A partition is in exactly one of these three. */
  readonly waiting: Set<number>;
  readonly running = new Map<number, Attempt>();
  readonly done = new Map<number, { readonly attempt: Attempt; readonly output: TaskOutput }>();
  /** Partitions whose output was once there, so that later stages may have read it. */
  readonly lost = new Set<number>();
  private readonly failures = new Map<number, number>();

  constructor(readonly stage: Stage) {
    this.waiting = new Set(stage.tasks.keys());
  }

  get isComplete(): boolean {
    return this.done.size === this.stage.tasks.length;
  }

  /** Gives how often this partition has now failed. */
  countFailure(partition: number): number {
    const count = (this.failures.get(partition) ?? 0) + 1;
    this.failures.set(partition, count);
    return count;
  }

  forget(partition: number): void {
    this.done.delete(partition);
    this.lost.add(partition);
    this.waiting.add(partition);
  }

  outputs(): { readonly attempt: Attempt; readonly output: TaskOutput }[] {
    return this.stage.tasks.map((_, partition) => present(this.done.get(partition)));
  }
}

/** Which of a job's tasks have run, and which can. */
export class JobState {
  readonly stages: readonly StageState[];
  /** Set once the job has failed, while it waits for its tasks to stop. */
  failure: TaskFailure | undefined;
  inFlight = 0;

  constructor(
    readonly id: number,
    stages: readonly Stage[],
  ) {
    this.stages = stages.map((stage) => new StageState(stage));
  }

  get result(): StageState {
    return present(this.stages.at(-1));
  }

  /** The first stage with a task that can run now. One whose output nobody still needs is left incomplete. */
  nextRunnable(): StageState | undefined {
    const needed = new Set([this.result]);
    let runnable: StageState | undefined;
    for (const state of this.stages.toReversed()) {
      if (!needed.has(state) || state.waiting.size === 0) continue;
      const incomplete = state.stage.parents
        .map((id) => present(this.stages[id]))
        .filter((parent) => !parent.isComplete);
      for (const parent of incomplete) needed.add(parent);
      if (incomplete.length === 0) runnable = state;
    }
    return runnable;
  }

  /** Every stage that reads `source`, at any remove. */
  downstreamOf(source: StageState): StageState[] {
    const reached = new Set([source.stage.id]);
    return this.stages.filter(({ stage }) => stage.parents.some((id) => reached.has(id)) && reached.add(stage.id));
  }

  blocksFor({ stage }: StageState, partition: number): Record<number, Block[]> {
    const reads = shufflesRead(present(stage.tasks[partition]), stage.sink);
    const blocksOf = (stageId: number): Block[] => {
      const wanted = new Set(reads.filter((read) => read.stage === stageId).flatMap((read) => read.partitions));
      return present(this.stages[stageId])
        .outputs()
        .flatMap(({ attempt: { id, executorId, address }, output }) =>
          (output.kind === 'blocks' ? output.partitions : []).flatMap((each, index) =>
            wanted.has(each) ? [{ executorId, address, attemptId: id, index, partition: each }] : [],
          ),
        );
    };
    return Object.fromEntries(
      [...new Set(reads.map((read) => read.stage))].map((stageId) => [stageId, blocksOf(stageId)]),
    );
  }
}
