// Cuts a plan into stages, wherever rows must change process.
import { optionalSetting, type Config } from '../../types/config.js';
import { internalError } from '../../types/errors.js';
import { SETTINGS } from '../../types/settings.js';
import { itself, mapInputs, nodesOf, type Plan, type PlanOf } from '../plan.js';
import { planAggregate } from './aggregates.js';
import { estimateBytes } from './estimate.js';
import { Exchanges } from './exchanges.js';
import { planJoin } from './joins.js';
import { splitRange, splitScan } from './leaves.js';
import { coalesced, followedBy, whole, type Piece } from './piece.js';
import type { Partitioning, Resources, ResultSink, Stage } from './stage.js';

/** Sampled rows for each partition of a range shuffle. */
const SAMPLE_SIZE = 200;
/** With this much input for each partition, chance leaves them within a percent or two of each other. */
const RANDOM_DEAL_BYTES = 4 << 20;

const onEachPartition = (node: Plan, piece: Piece): Piece => followedBy(piece, (input) => mapInputs(node, () => input));

function planUnion(node: PlanOf<'union'>, exchanges: Exchanges): Piece {
  const pieces = node.inputs.map((input) => place(input, exchanges));
  const owners = pieces.flatMap((piece) =>
    Array.from({ length: piece.count }, (_, partition) => ({ piece, partition })),
  );
  const at = (partitions: readonly number[]): Plan => {
    const wanted = new Map<Piece, number[]>();
    for (const { piece, partition } of partitions.flatMap((i) => owners[i] ?? []))
      wanted.set(piece, [...(wanted.get(piece) ?? []), partition]);
    return { ...node, inputs: [...wanted].map(([piece, own]) => piece.at(own)) };
  };
  const piece = { count: owners.length, at, notes: pieces.flatMap(({ notes }) => notes) };
  return exchanges.resources.oneProcess && pieces.length === owners.length ? coalesced(piece, 1) : piece;
}

function planSort(node: PlanOf<'sort'>, input: Piece, exchanges: Exchanges): Piece {
  if (input.count === 1 || exchanges.resources.oneProcess) return onEachPartition(node, exchanges.gather(input));
  const count = exchanges.partitionsFor(node);
  const columns = [...new Map(node.keys.map(({ attribute }) => [attribute.id, itself(attribute)])).values()];
  const keys = followedBy(input, (plan) => ({ kind: 'project', input: plan, columns }));
  const sample = exchanges
    .exchange(keys, { kind: 'sample', rows: Math.ceil((SAMPLE_SIZE * count) / input.count) })
    .at([0]);
  return onEachPartition(node, exchanges.shuffle(input, { kind: 'range', keys: node.keys, sample, count }));
}

/** The sort that lies beneath some projections, and those projections. */
function sortBeneath(plan: Plan): { sort: PlanOf<'sort'>; above: (input: Plan) => Plan } | undefined {
  if (plan.kind === 'sort') return { sort: plan, above: (input) => input };
  if (plan.kind !== 'project') return undefined;
  const found = sortBeneath(plan.input);
  return found && { sort: found.sort, above: (input) => ({ ...plan, input: found.above(input) }) };
}

/** Each task keeps only the rows that could be among the first, so a sort with a limit needs no range shuffle. */
function planLimit(node: PlanOf<'limit'>, exchanges: Exchanges): Piece {
  const top = node.limit === undefined ? undefined : sortBeneath(node.input);
  const sorted = (input: Plan): Plan => (top ? { ...top.sort, input } : input);
  const input = place(top ? top.sort.input : node.input, exchanges);
  const first = node.limit === undefined ? {} : { limit: node.limit + node.offset };
  const cutsEarly = input.count > 1 && !exchanges.resources.oneProcess;
  const candidates = cutsEarly
    ? followedBy(input, (plan) => ({ kind: 'limit', input: sorted(plan), offset: 0, ...first }))
    : input;
  return followedBy(exchanges.gather(candidates), (plan) => (top?.above ?? sorted)({ ...node, input: sorted(plan) }));
}

function partitioningOf(node: PlanOf<'repartition'>, exchanges: Exchanges): Partitioning {
  const count = node.partitions ?? exchanges.partitionsFor(node);
  if (node.by.length > 0) return { kind: 'hash', keys: node.by, count };
  const keepsAllRows = nodesOf(node.input).every((step) =>
    step.kind === 'scan' ? step.filters.length === 0 : step.kind === 'project' || step.kind === 'union',
  );
  return { kind: 'roundRobin', count, atRandom: keepsAllRows && estimateBytes(node) > count * RANDOM_DEAL_BYTES };
}

function place(node: Plan, exchanges: Exchanges): Piece {
  const { oneProcess, cores } = exchanges.resources;
  const parallelism = optionalSetting(exchanges.config, SETTINGS.parallelism) ?? cores;
  switch (node.kind) {
    case 'local':
    case 'values':
      return whole(node);
    case 'scan':
      return oneProcess ? whole(node) : splitScan(node, parallelism, exchanges.config);
    case 'range':
      return splitRange(node, node.partitions ?? (oneProcess ? 1 : parallelism));
    case 'project':
    case 'filter':
      return onEachPartition(node, place(node.input, exchanges));
    case 'broadcast':
      return place(node.input, exchanges);
    case 'coalesce':
      return coalesced(place(node.input, exchanges), node.partitions);
    case 'repartition': {
      const input = place(node.input, exchanges);
      return node.partitions === 1
        ? exchanges.gather(input)
        : exchanges.shuffle(input, partitioningOf(node, exchanges));
    }
    case 'union':
      return planUnion(node, exchanges);
    case 'aggregate':
      return planAggregate(node, place(node.input, exchanges), exchanges);
    case 'join':
      return planJoin(node, place(node.inputs[0], exchanges), place(node.inputs[1], exchanges), exchanges);
    case 'sort':
      return planSort(node, place(node.input, exchanges), exchanges);
    case 'limit':
      return planLimit(node, exchanges);
    default:
      throw internalError(`A ${node.kind} node reached the stage planner.`);
  }
}

/** The stages of a job. The last one gives the result. */
export function planStages(plan: Plan, sink: ResultSink, resources: Resources, config: Config): readonly Stage[] {
  const exchanges = new Exchanges(resources, config);
  const last = plan.kind === 'project' ? plan.input : plan;
  if (resources.oneProcess && sink.kind === 'files' && last.kind === 'repartition' && last.by.length === 0) {
    const input = exchanges.gather(place(last.input, exchanges));
    exchanges.addStage(last === plan ? input : onEachPartition(plan, input), {
      ...sink,
      split: partitioningOf(last, exchanges),
    });
  } else exchanges.addStage(place(plan, exchanges), sink);
  return exchanges.stages;
}
