import { newAttribute } from '../../functions/expression.js';
import { aggregateFunction } from '../../functions/table.js';
import { attributeOf, itself, type Aggregate } from '../plan.js';
import type { Exchanges } from './exchanges.js';
import { followedBy, type Piece } from './piece.js';

/** Whether each group already lies within one partition. */
function isClustered(node: Aggregate, { clusteredBy }: Piece): boolean {
  return (
    clusteredBy?.every(({ id }) => node.keys.some(({ expr }) => expr.kind === 'attribute' && expr.id === id)) ?? false
  );
}

/** Each task aggregates its own rows, and only their states are shuffled. */
function inTwoSteps(node: Aggregate, input: Piece, exchanges: Exchanges): Piece {
  const states = node.aggregates.map(({ expr }) =>
    aggregateFunction(expr.name)
      .states(...expr.args)
      .map(({ type }) => newAttribute(`partial_${expr.name}`, { type, nullable: true })),
  );
  const keys = node.keys.map(attributeOf);
  const partial = followedBy(input, (plan) => ({ ...node, input: plan, step: { mode: 'partial', states } }));
  const moved =
    keys.length === 0
      ? exchanges.gather(partial)
      : exchanges.shuffle(partial, { kind: 'hash', keys, count: exchanges.partitionsFor(node) });
  return followedBy(moved, (plan) => ({
    ...node,
    input: plan,
    keys: keys.map(itself),
    step: { mode: 'final', states },
  }));
}

export function planAggregate(node: Aggregate, input: Piece, exchanges: Exchanges): Piece {
  const inOneStep = (piece: Piece): Piece => followedBy(piece, (plan) => ({ ...node, input: plan }));
  if (input.count === 1 || exchanges.resources.oneProcess) return inOneStep(exchanges.gather(input));
  if (isClustered(node, input)) return inOneStep(input);
  if (!node.aggregates.some(({ expr }) => expr.distinct)) return inTwoSteps(node, input, exchanges);
  if (node.keys.length > 0) {
    return inOneStep(
      exchanges.shuffle(input, {
        kind: 'hash',
        keys: node.keys.map(({ expr }) => expr),
        count: exchanges.partitionsFor(node),
      }),
    );
  }
  return {
    ...inOneStep(exchanges.gather(input)),
    notes: ['A DISTINCT aggregate with no GROUP BY runs in a single task.'],
  };
}
