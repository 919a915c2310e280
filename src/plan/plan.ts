// Plans with every name resolved and every type known. They are plain JSON, and travel to executors as they are.
import type { AggregateCall, Attribute, Expr } from '../functions/expression.js';
import type { Zone } from '../types/datetime/time-zone.js';
import type { Datum } from '../types/values/value.js';
import type { JoinType, Options } from './unresolved.js';

export interface Named<E extends Expr = Expr> {
  readonly attribute: Attribute;
  readonly expr: E;
}

/** A file, or the records of it that start within a range of bytes. */
export interface FileSlice {
  readonly path: string;
  readonly size: number;
  readonly start: number;
  readonly end: number;
  /** The values of its `key=value` folders. */
  readonly partition: readonly Datum[];
}

/** Files, before their columns have attributes. */
export interface FileSet {
  readonly format: string;
  readonly options: Options;
  readonly zone: Zone;
  readonly roots: readonly string[];
  readonly files: readonly FileSlice[];
  readonly splittable: boolean;
}

export interface Scan extends FileSet {
  readonly kind: 'scan';
  /** Every column that the files hold, in their order. */
  readonly dataColumns: readonly Attribute[];
  readonly partitionColumns: readonly Attribute[];
  /** The columns that are read. */
  readonly output: readonly Attribute[];
  /** Applied while reading, so that row groups can be skipped. */
  readonly filters: readonly Expr[];
}

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly input: Plan;
  readonly keys: readonly Named[];
  readonly aggregates: readonly Named<AggregateCall>[];
  /** Set when the work is split in two. The partial step's output is the keys and these states. */
  readonly step?: { readonly mode: 'partial' | 'final'; readonly states: readonly (readonly Attribute[])[] };
}

export interface Join {
  readonly kind: 'join';
  readonly inputs: readonly [Plan, Plan];
  readonly how: Exclude<JoinType, 'cross'>;
  /** All must hold. */
  readonly conditions: readonly Expr[];
}

export interface SortKey {
  readonly attribute: Attribute;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

interface Over<Kind extends string> {
  readonly kind: Kind;
  readonly input: Plan;
}

export type Plan =
  | Scan
  | Aggregate
  | Join
  | { readonly kind: 'local'; readonly output: readonly Attribute[]; readonly rows: readonly (readonly Datum[])[] }
  | { readonly kind: 'values'; readonly output: readonly Attribute[]; readonly rows: readonly (readonly Expr[])[] }
  | {
      readonly kind: 'range';
      readonly output: readonly [Attribute];
      readonly start: string;
      readonly end: string;
      readonly step: string;
      readonly partitions?: number;
    }
  /** Some partitions of what an earlier stage wrote. */
  | {
      readonly kind: 'shuffle';
      readonly output: readonly Attribute[];
      readonly stage: number;
      readonly partitions: readonly number[];
    }
  /** The inputs' columns match the output's by position. */
  | { readonly kind: 'union'; readonly output: readonly Attribute[]; readonly inputs: readonly Plan[] }
  /** Adds columns to those of its input. Pruning turns it into a `project`. */
  | (Over<'extend'> & { readonly columns: readonly Named[] })
  | (Over<'project'> & { readonly columns: readonly Named[] })
  /** All must hold, and each is tried only on the rows that passed those before it. */
  | (Over<'filter'> & { readonly conditions: readonly Expr[] })
  | (Over<'sort'> & { readonly keys: readonly SortKey[] })
  | (Over<'limit'> & { readonly limit?: number; readonly offset: number })
  | (Over<'repartition'> & { readonly partitions?: number; readonly by: readonly Expr[] })
  | (Over<'coalesce'> & { readonly partitions: number })
  | Over<'broadcast'>;

export type PlanOf<Kind extends Plan['kind']> = Extract<Plan, { kind: Kind }>;

export const itself = (attribute: Attribute): Named => ({ attribute, expr: attribute });
export const attributeOf = ({ attribute }: Named): Attribute => attribute;
export const idsOf = (attributes: readonly Attribute[]): Set<number> => new Set(attributes.map(({ id }) => id));

export function inputsOf(plan: Plan): readonly Plan[] {
  return 'input' in plan ? [plan.input] : 'inputs' in plan ? plan.inputs : [];
}

export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  if (plan.kind === 'join') return { ...plan, inputs: [change(plan.inputs[0]), change(plan.inputs[1])] };
  if (plan.kind === 'union') return { ...plan, inputs: plan.inputs.map((input) => change(input)) };
  return 'input' in plan ? { ...plan, input: change(plan.input) } : plan;
}

/** Applies `rule` to every node, inputs first. */
export function rewriteUp(plan: Plan, rule: (node: Plan) => Plan): Plan {
  return rule(mapInputs(plan, (input) => rewriteUp(input, rule)));
}

export function nodesOf(plan: Plan): Plan[] {
  const nodes = [plan];
  for (const node of nodes) for (const input of inputsOf(node)) nodes.push(input);
  return nodes;
}

export const keepsRight = (how: JoinType): boolean => how !== 'semi' && how !== 'anti';

export function outputOf(plan: Plan): readonly Attribute[] {
  const added: (readonly Named[])[] = [];
  let node = plan;
  // A loop, since a chain of withColumn calls is as deep as it is long.
  while ('input' in node && node.kind !== 'project' && node.kind !== 'aggregate') {
    if (node.kind === 'extend') added.push(node.columns);
    node = node.input;
  }
  return [...ownOutput(node), ...added.reverse().flat().map(attributeOf)];
}

function ownOutput(plan: Plan): readonly Attribute[] {
  if ('output' in plan) return plan.output;
  if (plan.kind === 'join') return plan.inputs.slice(0, keepsRight(plan.how) ? 2 : 1).flatMap(outputOf);
  if (plan.kind !== 'aggregate') return 'columns' in plan ? plan.columns.map(attributeOf) : [];
  const results = plan.step?.mode === 'partial' ? plan.step.states.flat() : plan.aggregates.map(attributeOf);
  return [...plan.keys.map(attributeOf), ...results];
}

/** `a AND b AND c` as a list. */
export function conjuncts(condition: Expr): Expr[] {
  return condition.kind === 'call' && condition.name === 'and' ? condition.args.flatMap(conjuncts) : [condition];
}
