import { attributesOf, type Expr } from '../../functions/expression.js';
import { getSetting } from '../../types/config.js';
import { SETTINGS } from '../../types/settings.js';
import { idsOf, outputOf, type Join, type Plan } from '../plan.js';
import { estimateBytes } from './estimate.js';
import type { Exchanges } from './exchanges.js';
import type { Piece } from './piece.js';

/** The sides of a condition `left = right`, if it is one. The analyzer has given them one type. */
export function equalSides(
  condition: Expr,
  leftIds: ReadonlySet<number>,
): readonly [left: Expr, right: Expr] | undefined {
  if (condition.kind !== 'call' || (condition.name !== '=' && condition.name !== '<=>')) return undefined;
  const onSide = (isLeft: boolean): Expr | undefined =>
    condition.args.find((arg) => {
      const used = attributesOf(arg);
      return used.length > 0 && used.every(({ id }) => leftIds.has(id) === isLeft);
    });
  const [left, right] = [onSide(true), onSide(false)];
  return left && right && [left, right];
}

const isHinted = (plan: Plan): boolean =>
  plan.kind === 'broadcast' || (plan.kind !== 'aggregate' && 'input' in plan && isHinted(plan.input));

/** The side that every task gets whole. Its unmatched rows must not be wanted, or each task would add them. */
function sideToBroadcast({ how, inputs }: Join, limit: number): 0 | 1 | undefined {
  const allowed = ([1, 0] as const).filter(
    (side) => how === 'inner' || (how !== 'full' && (how === 'right') === (side === 0)),
  );
  const bytes = (side: 0 | 1): number => (isHinted(inputs[side]) ? -Infinity : estimateBytes(inputs[side]));
  return allowed.filter((side) => bytes(side) <= limit).sort((a, b) => (bytes(a) < bytes(b) ? -1 : 1))[0];
}

export function planJoin(node: Join, left: Piece, right: Piece, exchanges: Exchanges): Piece {
  const paired = (a: Piece, b: Piece, notes: readonly string[] = []): Piece => ({
    count: Math.max(a.count, b.count),
    at: (partitions) => ({
      ...node,
      inputs: [a.at(a.count === 1 ? [0] : partitions), b.at(b.count === 1 ? [0] : partitions)],
    }),
    notes: [...a.notes, ...b.notes, ...notes],
  });
  if (exchanges.resources.oneProcess || (left.count === 1 && right.count === 1))
    return paired(exchanges.gather(left), exchanges.gather(right));
  const leftIds = idsOf(outputOf(node.inputs[0]));
  const keys = node.conditions
    .map((condition) => equalSides(condition, leftIds))
    .filter((sides) => sides !== undefined);
  const small = sideToBroadcast(
    node,
    keys.length === 0 ? Infinity : getSetting(exchanges.config, SETTINGS.broadcastThreshold),
  );
  if (small !== undefined) {
    const copy = exchanges.shuffle(small === 0 ? left : right, { kind: 'single', count: 1 });
    const notes = [`Broadcast join: every task reads all of stage ${exchanges.stages.length - 1}.`];
    return small === 0 ? paired(copy, right, notes) : paired(left, copy, notes);
  }
  if (keys.length === 0)
    return paired(exchanges.gather(left), exchanges.gather(right), [
      'A full outer join with no equality runs in a single task.',
    ]);
  const count = exchanges.partitionsFor(...node.inputs);
  const byKeys = (piece: Piece, side: 0 | 1): Piece =>
    exchanges.shuffle(piece, { kind: 'hash', keys: keys.map((pair) => pair[side]), count });
  return paired(byKeys(left, 0), byKeys(right, 1), ['Shuffle join: both sides are partitioned by their keys.']);
}
