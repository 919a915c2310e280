// What the planner hands to the scheduler.
import type { Expr } from '../../functions/expression.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import type { Plan, PlanOf, SortKey } from '../plan.js';
import type { Options } from '../unresolved.js';

/** How a task deals its rows out among `count` partitions. */
export type Partitioning = { readonly count: number } & (
  | { readonly kind: 'single' }
  | { readonly kind: 'hash'; readonly keys: readonly Expr[] }
  /** Counting rows takes a single thread, so very many are dealt `atRandom`, which is as even. */
  | { readonly kind: 'roundRobin'; readonly atRandom: boolean }
  /** The bounds between partitions come from `sample`, which is the same for every task. */
  | { readonly kind: 'range'; readonly keys: readonly SortKey[]; readonly sample: PlanOf<'shuffle'> }
);

export interface FileSink {
  readonly kind: 'files';
  readonly format: string;
  readonly options: Options;
  readonly zone: Zone;
  /** Each attempt writes to a folder of its own beneath this one. */
  readonly staging: string;
  /** Positions of the columns that become `key=value` folders. */
  readonly partitionBy: readonly number[];
  /** Set when one task writes the files of a whole `repartition`, which saves a shuffle. */
  readonly split?: Partitioning;
}

export type ResultSink = FileSink | { readonly kind: 'collect'; readonly maxBytes: number };

export type Sink =
  | ResultSink
  | { readonly kind: 'shuffle'; readonly partitioning: Partitioning }
  /** A few rows at random, as one partition. */
  | { readonly kind: 'sample'; readonly rows: number };

export interface Stage {
  /** Its position in the job. Stages come after those that they read. */
  readonly id: number;
  readonly tasks: readonly Plan[];
  /** The plan of all tasks together. */
  readonly outline: Plan;
  readonly sink: Sink;
  readonly parents: readonly number[];
  /** A task that runs again puts the same rows in the same partitions. */
  readonly repeatable: boolean;
  /** Why the stage runs as it does, for `explain`. */
  readonly notes: readonly string[];
}

/** What the planner knows of where the job will run. */
export interface Resources {
  /** All tasks run in one process, so no row has to move for a join, an aggregate or a sort. */
  readonly oneProcess: boolean;
  readonly cores: number;
}
