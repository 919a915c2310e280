import { interruptible } from '../cluster/interrupts.js';
import { JobRunner } from '../cluster/job-runner.js';
import { parseMaster, resourcesOf } from '../cluster/master.js';
import { progressBar } from '../cluster/progress-bar.js';
import { resultTooLarge } from '../executor/sinks.js';
import { Analyzer, type Query } from '../plan/analyzer/analyzer.js';
import { optimize } from '../plan/optimizer/optimizer.js';
import { prunePartitions } from '../plan/optimizer/prune-partitions.js';
import type { Plan } from '../plan/plan.js';
import { trialsOf } from '../plan/stages/first-rows.js';
import { planStages } from '../plan/stages/planner.js';
import type { Resources, ResultSink, Stage } from '../plan/stages/stage.js';
import { OutputCommit, type SaveMode } from '../sources/files/commit.js';
import { describeFiles } from '../sources/files/describe.js';
import { planFileWrite, type WriteRequest } from '../sources/files/write-plan.js';
import { getSetting, type Config } from '../types/config.js';
import { KindlingError } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import { rowsOf, type Batch, type Value } from '../types/values/value.js';

const STOPPED = ['SESSION_STOPPED', 'The session has been stopped. Await every action before spark.stop().'] as const;

/** Takes a session's plans through analysis, optimization and stages to a cluster. */
export class Engine {
  readonly analyzer = new Analyzer((read, config) => describeFiles(read, config, (query) => this.rows(query, config)));
  private readonly resources: Resources;
  private readonly runner: JobRunner;
  private readonly busy = new Set<Promise<unknown>>();
  private stopping: Promise<void> | undefined;

  constructor(config: Config) {
    const master = parseMaster(getSetting(config, SETTINGS.master));
    const showsProgress = getSetting(config, SETTINGS.showProgress) && process.stderr.isTTY;
    this.resources = resourcesOf(master);
    this.runner = new JobRunner(master, config, showsProgress ? progressBar(process.stderr) : (): void => undefined);
  }

  async optimize(query: Query, config: Config): Promise<Plan> {
    return prunePartitions(optimize(query), async (plan) => (await this.collectPlan(plan, config)).flatMap(rowsOf));
  }

  stages(plan: Plan, config: Config, sink?: ResultSink): readonly Stage[] {
    return planStages(
      plan,
      sink ?? { kind: 'collect', maxBytes: getSetting(config, SETTINGS.maxResultSize) },
      this.resources,
      config,
    );
  }

  async collect(query: Query, config: Config): Promise<Batch[]> {
    const plan = await this.optimize(query, config);
    for (const trial of trialsOf(plan)) {
      const batches = await this.collectPlan(trial.plan, config);
      if (batches.reduce((rows, { length }) => rows + length, 0) === trial.rows) return batches;
    }
    return this.collectPlan(plan, config);
  }

  async rows(query: Query, config: Config): Promise<Value[][]> {
    return (await this.collect(query, config)).flatMap(rowsOf);
  }

  async write(query: Query, request: WriteRequest, path: string, mode: SaveMode, config: Config): Promise<void> {
    const sink = planFileWrite(request, query.columns, config);
    const commit = await OutputCommit.prepare(path, mode);
    if (!commit) return;
    const stages = this.stages(await this.optimize(query, config), config, { ...sink, staging: commit.staging });
    await this.whileBusy(() =>
      commit.run(async () =>
        (await this.runner.run(stages)).flatMap((output) => (output.kind === 'files' ? output.files : [])),
      ),
    );
  }

  /** Cancels what is running, waits until it has cleaned up, and ends the executors. */
  stop(): Promise<void> {
    this.runner.close(...STOPPED);
    return (this.stopping ??= Promise.allSettled(this.busy).then(() => this.runner.stop()));
  }

  private async collectPlan(plan: Plan, config: Config): Promise<Batch[]> {
    const stages = this.stages(plan, config);
    const outputs = (await this.whileBusy(() => this.runner.run(stages))).filter((output) => output.kind === 'rows');
    const limit = getSetting(config, SETTINGS.maxResultSize);
    if (limit > 0 && outputs.reduce((total, { bytes }) => total + bytes, 0) > limit) throw resultTooLarge(limit);
    return outputs.flatMap(({ batches }) => batches);
  }

  private async whileBusy<T>(start: () => Promise<T>): Promise<T> {
    if (this.stopping) throw new KindlingError(...STOPPED);
    const work = start();
    this.busy.add(work);
    return interruptible(work, () => this.stop()).finally(() => this.busy.delete(work));
  }
}
