import { aggregateFunction } from '../../functions/table.js';
import { getSetting, optionalSetting, type Config } from '../../types/config.js';
import { isFloating } from '../../types/data-type.js';
import { SETTINGS } from '../../types/settings.js';
import { nodesOf, outputOf, type Plan, type PlanOf } from '../plan.js';
import { estimateBytes } from './estimate.js';
import { coalesced, upTo, type Piece } from './piece.js';
import type { Partitioning, Resources, Sink, Stage } from './stage.js';

/** Spark's default number of partitions is our upper bound. */
const MAX_SHUFFLE_PARTITIONS = 200;

/** Which rows these steps give, or which digits, can change from one run to the next. */
function dependsOnRowOrder(node: Plan): boolean {
  if (node.kind !== 'aggregate') return node.kind === 'limit';
  return (
    node.step?.mode !== 'partial' &&
    node.aggregates.some(({ expr }) => aggregateFunction(expr.name).ordered ?? isFloating(expr.type))
  );
}

export function shufflesRead(plan: Plan, sink: Sink): PlanOf<'shuffle'>[] {
  const sample = sink.kind === 'shuffle' && sink.partitioning.kind === 'range' ? [sink.partitioning.sample] : [];
  return [...nodesOf(plan).filter((node) => node.kind === 'shuffle'), ...sample];
}

/** Cuts pieces off as stages. */
export class Exchanges {
  readonly stages: Stage[] = [];

  constructor(
    readonly resources: Resources,
    readonly config: Config,
  ) {}

  addStage(piece: Piece, sink: Sink): Stage {
    const tasks = upTo(piece.count).map((partition) => piece.at([partition]));
    const outline = piece.at(upTo(piece.count));
    const parents = [...new Set(shufflesRead(outline, sink).map(({ stage }) => stage))];
    const dealsByPosition =
      sink.kind === 'sample' || (sink.kind === 'shuffle' && sink.partitioning.kind === 'roundRobin');
    const repeatable = !dealsByPosition && !nodesOf(outline).some(dependsOnRowOrder);
    const stage = { id: this.stages.length, tasks, outline, sink, parents, repeatable, notes: piece.notes };
    this.stages.push(stage);
    return stage;
  }

  /** Ends a stage with `piece`, and starts the next by reading what it wrote. */
  exchange(piece: Piece, sink: Extract<Sink, { kind: 'shuffle' | 'sample' }>): Piece<PlanOf<'shuffle'>> {
    const { id, outline } = this.addStage(piece, sink);
    const output = outputOf(outline);
    const count = sink.kind === 'shuffle' ? sink.partitioning.count : 1;
    return { count, at: (partitions) => ({ kind: 'shuffle', output, stage: id, partitions }), notes: [] };
  }

  shuffle(piece: Piece, partitioning: Partitioning): Piece {
    const moved = this.exchange(piece, {
      kind: 'shuffle',
      partitioning: partitioning.count === 1 ? { kind: 'single', count: 1 } : partitioning,
    });
    const keys = partitioning.kind === 'hash' ? partitioning.keys : [];
    return keys.length > 0 && keys.every((key) => key.kind === 'attribute') ? { ...moved, clusteredBy: keys } : moved;
  }

  /** All rows in one task, in the order of their partitions. */
  gather(piece: Piece): Piece {
    return this.resources.oneProcess || piece.count === 1
      ? coalesced(piece, 1)
      : this.shuffle(piece, { kind: 'single', count: 1 });
  }

  /** How many partitions the rows of these plans should be shuffled into. */
  partitionsFor(...plans: Plan[]): number {
    const bytes = plans.reduce((total, plan) => total + estimateBytes(plan), 0);
    const bySize = Math.ceil(bytes / getSetting(this.config, SETTINGS.advisoryPartitionBytes));
    const most =
      optionalSetting(this.config, SETTINGS.shufflePartitions) ??
      Math.max(MAX_SHUFFLE_PARTITIONS, this.resources.cores);
    const { cores } = this.resources;
    return Math.min(most, Math.max(1, Math.ceil(bySize / cores)) * cores);
  }
}
