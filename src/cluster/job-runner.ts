import type { TaskFailure, TaskOutput, TaskRunner } from '../executor/task.js';
import type { Stage } from '../plan/stages/stage.js';
import type { Listener } from '../scheduler/events.js';
import { Scheduler } from '../scheduler/scheduler.js';
import { getSetting, type Config } from '../types/config.js';
import { KindlingError } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import type { Cluster, ClusterListener } from './cluster.js';
import { startLocal } from './local.js';
import type { Master } from './master.js';

type JobResult = readonly TaskOutput[] | TaskFailure;

async function startCluster(master: Master, config: Config, listener: ClusterListener): Promise<Cluster> {
  if (master.kind === 'local') return startLocal(master.cores, config, listener);
  const { LocalCluster } = await import('./local-cluster.js');
  return new LocalCluster(master, config, listener);
}

/** Joins the scheduler to a cluster: it carries out the one's decisions, and reports what happens in the other. */
export class JobRunner {
  private readonly scheduler: Scheduler;
  private readonly cluster: Promise<Cluster>;
  private readonly runners = new Map<string, TaskRunner>();
  private readonly waiting = new Map<number, (result: JobResult) => void>();
  private lastJobId = -1;
  /** Why no job can run any more. */
  private closed: TaskFailure | undefined;
  private abandon = (): void => undefined;

  constructor(master: Master, config: Config, emit: Listener) {
    this.scheduler = new Scheduler(
      {
        launch: (executorId, task) =>
          void this.runners
            .get(executorId)
            ?.run(task)
            .then((outcome) => this.scheduler.taskEnded(task.attemptId, outcome)),
        kill: (executorId, attemptId) => this.runners.get(executorId)?.kill(attemptId),
        finish: (jobId, result) => this.waiting.get(jobId)?.(result),
        emit,
      },
      (master.kind === 'local' ? master.maxFailures : undefined) ?? getSetting(config, SETTINGS.maxTaskFailures),
    );
    this.cluster = startCluster(master, config, {
      added: (executor, runner) => {
        this.runners.set(executor.id, runner);
        this.scheduler.executorAdded(executor);
      },
      lost: (executorId, reason) => {
        this.runners.delete(executorId);
        this.scheduler.executorLost(executorId, reason);
      },
      failed: (detail) => this.close('NO_EXECUTORS', detail),
    }).then((cluster) => {
      this.abandon = (): void => cluster.abandon();
      process.on('exit', this.abandon);
      return cluster;
    });
  }

  /** The outputs of the last stage's tasks, in order. */
  async run(stages: readonly Stage[]): Promise<readonly TaskOutput[]> {
    await this.cluster;
    const jobId = ++this.lastJobId;
    // Nothing else keeps the program alive while the job waits for its first executor.
    const keepAlive = setInterval(() => undefined, 1 << 30);
    const result =
      this.closed ??
      (await new Promise<JobResult>((resolve) => {
        this.waiting.set(jobId, resolve);
        this.scheduler.submit(jobId, stages);
      }));
    this.waiting.delete(jobId);
    await Promise.allSettled([...this.runners.values()].map((runner) => runner.release(jobId)));
    clearInterval(keepAlive);
    if ('condition' in result)
      throw new KindlingError(
        result.condition,
        result.detail,
        result.trace === undefined ? {} : { cause: result.trace },
      );
    return result;
  }

  /** Fails the running jobs, and all later ones. */
  close(condition: string, detail: string): void {
    this.closed ??= { kind: 'failure', condition, detail, transient: false };
    this.scheduler.cancelAll(this.closed);
  }

  /** Call it once no job is running. */
  async stop(): Promise<void> {
    await (await this.cluster).stop();
    process.off('exit', this.abandon);
  }
}
