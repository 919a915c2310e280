import type { Attribute } from '../../functions/expression.js';
import type { Plan } from '../plan.js';

/** A part of a plan that lies within one stage, and whose rows are spread over `count` partitions. */
export interface Piece<Top extends Plan = Plan> {
  readonly count: number;
  /** The plan of a task that computes these partitions, in order. */
  readonly at: (partitions: readonly number[]) => Top;
  /** Rows that agree on these columns are in one partition. */
  readonly clusteredBy?: readonly Attribute[] | undefined;
  readonly notes: readonly string[];
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export const whole = (plan: Plan): Piece => ({ count: 1, at: () => plan, notes: [] });

/** The same partitions, with one more step on each. */
export function followedBy(piece: Piece, step: (input: Plan) => Plan): Piece {
  return { ...piece, at: (partitions) => step(piece.at(partitions)) };
}

/** Fewer partitions, each made of neighbours. */
export function coalesced(piece: Piece, count: number): Piece {
  if (count >= piece.count) return piece;
  const first = (group: number): number => Math.floor((group * piece.count) / count);
  const members = (group: number): number[] => upTo(first(group + 1) - first(group)).map((i) => first(group) + i);
  return { ...piece, count, at: (groups) => piece.at(groups.flatMap(members)) };
}
