import type { Attribute, Semantics } from '../../functions/expression.js';
import { getSetting, type Config } from '../../types/config.js';
import { AnalysisException, internalError, locate, present } from '../../types/errors.js';
import { checkNesting, MAX_JOIN_DEPTH, MAX_PLAN_DEPTH, MAX_PLAN_SIZE } from '../../types/limits.js';
import { SETTINGS } from '../../types/settings.js';
import type { Plan } from '../plan.js';
import { inputsOf, type Frame, type Read, type Relation } from '../unresolved.js';
import { aggregate, distinct, select } from './aggregation.js';
import { join } from './joins.js';
import { local, range, scan, values, type DescribedFiles } from './leaves.js';
import { drop, nameColumns, rename, withColumns } from './projection.js';
import { filter, limit, repartition, sort } from './rows.js';
import type { Context, Scope } from './scope.js';
import { union } from './unions.js';
import { view } from './view-schema.js';
import { missingTable } from './views.js';

/** Lists the files of a read, and finds their schema. */
export type DescribeFiles = (read: Read, config: Config) => Promise<DescribedFiles>;

/** A plan, and which of its columns the user sees. A column may be seen twice. */
export interface Query {
  readonly plan: Plan;
  readonly columns: readonly Attribute[];
}

interface Analyzed {
  readonly scope: Scope;
  readonly depth: number;
  readonly size: number;
  readonly joins: number;
}

/** `other.col('a')` names a DataFrame that is not among the inputs, though it may share columns with them. */
class FrameNeeded extends Error {
  constructor(readonly frame: Frame) {
    super();
  }
}

export const semanticsOf = (config: Config): Semantics => ({
  ansi: getSetting(config, SETTINGS.ansi),
  zone: getSetting(config, SETTINGS.timeZone),
});

function analyzeUnary(
  relation: Exclude<Extract<Relation, { input: Relation }>, Frame>,
  input: Scope,
  context: Context,
): Scope {
  switch (relation.kind) {
    case 'select':
      return select(relation, input, context);
    case 'aggregate':
      return aggregate(relation, input, context);
    case 'distinct':
      return distinct(relation, input, context);
    case 'filter':
      return filter(relation, input, context);
    case 'sort':
      return sort(relation, input, context);
    case 'limit':
      return limit(relation, input, context);
    case 'repartition':
      return repartition(relation, input, context);
    case 'withColumns':
      return withColumns(relation, input, context);
    case 'drop':
      return drop(relation, input, context);
    case 'rename':
      return rename(relation, input);
    case 'nameColumns':
      return nameColumns(relation, input);
    case 'alias':
      return {
        plan: input.plan,
        columns: input.columns.map(({ attribute }) => ({ attribute, qualifier: relation.name })),
      };
    case 'coalesce':
      return { ...input, plan: { kind: 'coalesce', input: input.plan, partitions: relation.partitions } };
    case 'broadcast':
      return { ...input, plan: { kind: 'broadcast', input: input.plan } };
    case 'with':
      throw internalError('A CTE was not bound.');
  }
}

function analyzeNode(relation: Exclude<Relation, Read>, inputs: readonly Scope[], context: Context): Scope {
  switch (relation.kind) {
    case 'local':
      return local(relation);
    case 'values':
      return values(relation, context);
    case 'range':
      return range(relation);
    case 'union':
      return union(relation, inputs, context);
    case 'join':
      return join(relation, [present(inputs[0]), present(inputs[1])], context);
    case 'view':
      return view(relation, present(inputs[0]), present(inputs[1]), context);
    case 'table':
      throw missingTable(relation);
    default: {
      const input = present(inputs[0]);
      const lineage = input.lineage ?? { inputs: [] };
      return relation.kind === 'frame'
        ? { ...input, lineage: { frame: relation, inputs: [lineage] } }
        : { ...analyzeUnary(relation, input, context), lineage };
    }
  }
}

/** Resolves names and types. Each relation is analyzed once, however many DataFrames are built on it. */
export class Analyzer {
  private readonly done = new WeakMap<Relation, Analyzed>();
  private readonly listings = new WeakMap<Read, Promise<DescribedFiles>>();

  constructor(private readonly describe: DescribeFiles) {}

  async analyze(root: Frame): Promise<Query> {
    const steps = this.remainingSteps(root);
    for (const { relation, frame } of steps)
      if (relation.kind === 'read') this.listing(relation, frame).catch(() => undefined);
    for (const { relation, frame } of steps) {
      try {
        const files = relation.kind === 'read' ? await this.listing(relation, frame) : undefined;
        while (!this.done.has(relation)) {
          const needed = this.attempt(relation, frame, files);
          if (needed) await this.analyze(needed);
        }
      } catch (error) {
        throw locate(locate(error, relation.origin), frame.origin);
      }
    }
    const { plan, columns } = present(this.done.get(root)).scope;
    return { plan, columns: columns.map(({ attribute }) => attribute) };
  }

  /** Inputs come before what uses them. A loop, since plans can be deeper than the stack. */
  private remainingSteps(root: Frame): { relation: Relation; frame: Frame }[] {
    const steps: { relation: Relation; frame: Frame }[] = [];
    const seen = new Set<Relation>();
    const stack = [{ relation: root as Relation, frame: root, opened: false }];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { relation } = top;
      if (top.opened) steps.push(top);
      if (top.opened || seen.has(relation) || this.done.has(relation)) continue;
      seen.add(relation);
      const frame = relation.kind === 'frame' ? relation : top.frame;
      stack.push({ relation, frame, opened: true });
      for (const input of inputsOf(relation).toReversed()) stack.push({ relation: input, frame, opened: false });
    }
    return steps;
  }

  private listing(read: Read, frame: Frame): Promise<DescribedFiles> {
    const known = this.listings.get(read);
    if (known) return known;
    const listing = this.describe(read, frame.config);
    this.listings.set(read, listing);
    // A path that is missing now may be there at the next action.
    listing.catch(() => this.listings.delete(read));
    return listing;
  }

  /** Analyzes one relation, or gives the frame that must be analyzed first. */
  private attempt(relation: Relation, frame: Frame, files: DescribedFiles | undefined): Frame | undefined {
    try {
      this.done.set(relation, this.step(relation, frame, files));
      return undefined;
    } catch (error) {
      if (error instanceof FrameNeeded) return error.frame;
      throw error;
    }
  }

  private step(relation: Relation, frame: Frame, files: DescribedFiles | undefined): Analyzed {
    const inputs = inputsOf(relation).map((input) => present(this.done.get(input)));
    const own = relation.kind === 'frame' ? 0 : 1;
    const computed = relation.kind === 'view' ? inputs.slice(0, 1) : inputs;
    const depth = own + computed.reduce((most, input) => Math.max(most, input.depth), 0);
    const size = computed.reduce((total, input) => total + input.size, own);
    const joins = Number(relation.kind === 'join') + computed.reduce((most, input) => Math.max(most, input.joins), 0);
    checkNesting(depth, 'plan', MAX_PLAN_DEPTH);
    checkNesting(joins, 'chain of joins', MAX_JOIN_DEPTH);
    if (size > MAX_PLAN_SIZE) {
      throw new AnalysisException(
        'PLAN_SIZE_LIMIT_EXCEEDED',
        `The plan has more than ${MAX_PLAN_SIZE} steps, counting each use of a view. Write a part of it to files, and read that.`,
      );
    }
    const context = { semantics: semanticsOf(frame.config), scopeOf: (other: Frame): Scope => this.scopeOf(other) };
    const scope =
      relation.kind === 'read'
        ? scan(present(files))
        : analyzeNode(
            relation,
            inputs.map((input) => input.scope),
            context,
          );
    return { scope, depth, size, joins };
  }

  private scopeOf(frame: Frame): Scope {
    const scope = this.done.get(frame)?.scope;
    if (scope) return scope;
    throw new FrameNeeded(frame);
  }
}
