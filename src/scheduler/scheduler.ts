import type { Task, TaskFailure, TaskOutcome, TaskOutput } from '../executor/task.js';
import type { Stage } from '../plan/stages/stage.js';
import { present } from '../types/errors.js';
import type { Listener } from './events.js';
import { JobState, type Attempt, type StageState } from './job-state.js';

/** All that the scheduler does to the world. None of these may call back into it before returning. */
export interface Effects {
  launch(executorId: string, task: Task): void;
  kill(executorId: string, attemptId: number): void;
  /** Called once for each job, when none of its tasks is running any more. */
  finish(jobId: number, result: readonly TaskOutput[] | TaskFailure): void;
  emit: Listener;
}

export interface ExecutorInfo {
  readonly id: string;
  readonly address: string;
  readonly slots: number;
}

/** How often one task's output may turn out to be unreadable. */
const MAX_FETCH_FAILURES = 4;

/** Decides which task runs where, and what runs again. A state machine: each method is one event, and none waits. */
export class Scheduler {
  private readonly executors = new Map<string, ExecutorInfo & { busy: number }>();
  private readonly jobs = new Map<number, JobState>();
  private readonly attempts = new Map<number, Attempt>();
  private lastAttemptId = 0;

  constructor(
    private readonly effects: Effects,
    private readonly maxTaskFailures: number,
  ) {}

  executorAdded(executor: ExecutorInfo): void {
    this.executors.set(executor.id, { ...executor, busy: 0 });
    this.effects.emit({ kind: 'executorAdded', executorId: executor.id });
    this.advance();
  }

  /** Its running tasks have failed, and its shuffle output is gone. */
  executorLost(executorId: string, reason: string): void {
    if (!this.executors.delete(executorId)) return;
    this.effects.emit({ kind: 'executorLost', executorId });
    for (const stage of [...this.jobs.values()].flatMap((job) => job.stages)) {
      for (const [partition, { attempt, output }] of stage.done)
        if (attempt.executorId === executorId && output.kind === 'blocks') stage.forget(partition);
    }
    const failure = {
      kind: 'failure',
      condition: 'EXECUTOR_LOST',
      detail: `Executor ${executorId} was lost: ${reason}.`,
      transient: true,
    } as const;
    for (const attempt of this.attempts.values()) if (attempt.executorId === executorId) this.settle(attempt, failure);
    this.advance();
  }

  submit(jobId: number, stages: readonly Stage[]): void {
    this.jobs.set(jobId, new JobState(jobId, stages));
    this.effects.emit({ kind: 'jobStarted', jobId, stages: stages.length });
    this.advance();
  }

  taskEnded(attemptId: number, outcome: TaskOutcome): void {
    const attempt = this.attempts.get(attemptId);
    if (attempt) this.settle(attempt, outcome);
    this.advance();
  }

  cancelAll(failure: TaskFailure): void {
    for (const job of this.jobs.values()) this.fail(job, failure);
    this.advance();
  }

  private settle(attempt: Attempt, outcome: TaskOutcome): void {
    const { job, stage, partition } = attempt;
    this.attempts.delete(attempt.id);
    job.inFlight--;
    const executor = this.executors.get(attempt.executorId);
    if (executor) executor.busy--;
    // An attempt that was killed no longer counts, even if it finished first.
    if (stage.running.get(partition) === attempt) {
      stage.running.delete(partition);
      if (outcome.kind === 'failure') this.retryOrFail(attempt, outcome);
      else stage.done.set(partition, { attempt, output: outcome });
    }
    this.report('taskEnded', attempt);
  }

  private retryOrFail({ job, stage, partition }: Attempt, failure: TaskFailure): void {
    stage.waiting.add(partition);
    if (failure.missingAttempt !== undefined) return this.blameProducer(job, failure);
    if (!failure.transient) return this.fail(job, failure);
    const count = stage.countFailure(partition);
    if (count < this.maxTaskFailures) return;
    this.fail(job, {
      ...failure,
      detail: `${failure.detail} Task ${partition} of stage ${stage.stage.id} failed ${count} time${count === 1 ? '' : 's'}.`,
    });
  }

  /** An output that is already forgotten is not blamed again, so the readers of one lost block cause one rerun. */
  private blameProducer(job: JobState, failure: TaskFailure): void {
    for (const stage of job.stages) {
      const [partition] = [...stage.done].find(([, { attempt }]) => attempt.id === failure.missingAttempt) ?? [];
      if (partition === undefined) continue;
      stage.forget(partition);
      if (stage.countFailure(partition) >= Math.max(MAX_FETCH_FAILURES, this.maxTaskFailures)) this.fail(job, failure);
    }
  }

  private fail(job: JobState, failure: TaskFailure): void {
    job.failure ??= failure;
    for (const stage of job.stages) this.killRunning(stage);
  }

  private killRunning(stage: StageState): void {
    for (const { id, executorId, partition } of stage.running.values()) {
      this.effects.kill(executorId, id);
      stage.waiting.add(partition);
    }
    stage.running.clear();
  }

  /** The rerun may deal its rows out differently, so all that was computed from the first run is void. */
  private rollBack(job: JobState, source: StageState): void {
    for (const stage of job.downstreamOf(source)) {
      this.killRunning(stage);
      for (const partition of stage.done.keys()) stage.forget(partition);
      stage.lost.clear();
    }
    source.lost.clear();
  }

  private advance(): void {
    for (const job of this.jobs.values()) {
      while (!job.failure && this.launchNext(job));
      if (job.inFlight > 0 || !(job.failure ?? job.result.isComplete)) continue;
      this.jobs.delete(job.id);
      this.effects.emit({ kind: 'jobEnded', jobId: job.id, succeeded: !job.failure });
      this.effects.finish(job.id, job.failure ?? job.result.outputs().map(({ output }) => output));
    }
  }

  private launchNext(job: JobState): boolean {
    const [executor] = [...this.executors.values()]
      .filter(({ busy, slots }) => busy < slots)
      .sort((a, b) => a.busy - b.busy);
    const stage = executor && job.nextRunnable();
    if (!stage) return false;
    const [partition = 0] = stage.waiting;
    if (!stage.stage.repeatable && stage.lost.has(partition)) this.rollBack(job, stage);
    const attempt = {
      id: ++this.lastAttemptId,
      job,
      stage,
      partition,
      executorId: executor.id,
      address: executor.address,
    };
    stage.waiting.delete(partition);
    stage.running.set(partition, attempt);
    this.attempts.set(attempt.id, attempt);
    executor.busy++;
    job.inFlight++;
    const { tasks, sink } = stage.stage;
    this.effects.launch(executor.id, {
      jobId: job.id,
      attemptId: attempt.id,
      partition,
      plan: present(tasks[partition]),
      sink,
      blocks: job.blocksFor(stage, partition),
    });
    this.report('taskStarted', attempt);
    return true;
  }

  private report(
    kind: 'taskStarted' | 'taskEnded',
    { job, stage: { stage, done, running }, executorId }: Attempt,
  ): void {
    this.effects.emit({
      kind,
      jobId: job.id,
      executorId,
      stageId: stage.id,
      done: done.size,
      running: running.size,
      total: stage.tasks.length,
    });
  }
}
