import { call } from '../../functions/bind.js';
import {
  attributesOf,
  hasAggregate,
  newAttribute,
  replace,
  sameExpr,
  type AggregateCall,
  type Attribute,
  type Expr,
} from '../../functions/expression.js';
import { functionNamed } from '../../functions/table.js';
import { isOrderable } from '../../types/data-type.js';
import { AnalysisException, at, internalError } from '../../types/errors.js';
import { quoteName, sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import { idsOf, itself, mapInputs, outputOf, type Aggregate, type Named, type Plan } from '../plan.js';
import type { Expression, RelationOf } from '../unresolved.js';
import { equivalent } from './equivalence.js';
import { namesIn, resolveAll, type Resolved } from './expressions.js';
import { project, resolveItems, selectFrom } from './projection.js';
import { named, nameOf, unresolvedColumn, type Context, type Scope } from './scope.js';

interface Lifted {
  readonly node: Aggregate;
  readonly exprs: readonly Expr[];
}

/** Rewrites expressions over an aggregate's input as expressions over its output, adding the aggregates they need. */
function lift(node: Aggregate, exprs: readonly Expr[]): Lifted {
  const aggregates = [...node.aggregates];
  const resultOf = (aggregate: AggregateCall): Attribute => {
    const known = aggregates.find(({ expr }) => sameExpr(expr, aggregate));
    const [foreign] = known ? [] : missingFrom(node.input, [aggregate]);
    if (foreign)
      throw new AnalysisException(
        'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
        `${quoteName(foreign.name)} is computed after the grouping, so \`${aggregate.name}\` cannot aggregate it. Use a subquery.`,
      );
    const attribute = known?.attribute ?? newAttribute(aggregate.name, aggregate);
    if (!known) aggregates.push({ attribute, expr: aggregate });
    return attribute;
  };
  const keyOf = (part: Expr): Expr | undefined =>
    part.kind === 'literal' ? part : node.keys.find(({ expr }) => equivalent(expr, part))?.attribute;
  const lifted = exprs.map((expr) =>
    replace(expr, (part) => (part.kind === 'aggregate' ? resultOf(part) : keyOf(part))),
  );
  return { node: { ...node, aggregates }, exprs: lifted };
}

/** The columns that `exprs` use and `plan` lacks. */
export function missingFrom(plan: Plan, exprs: readonly Expr[]): Attribute[] {
  const available = idsOf(outputOf(plan));
  return exprs.flatMap(attributesOf).filter(({ id }) => !available.has(id));
}

/** The same, for the aggregate that lies some steps beneath `plan`. */
export function liftThrough(
  plan: Plan,
  exprs: readonly Expr[],
): { readonly plan: Plan; readonly exprs: readonly Expr[] } {
  if (plan.kind === 'aggregate') {
    const { node, exprs: lifted } = lift(plan, exprs);
    return { plan: node, exprs: lifted };
  }
  if (!('input' in plan)) throw internalError('No aggregate lies beneath a grouped scope.');
  const inner = liftThrough(plan.input, exprs);
  return { plan: mapInputs(plan, () => inner.plan), exprs: inner.exprs };
}

function checkGroupable({ expr, label }: Pick<Resolved, 'expr' | 'label'>): void {
  if (hasAggregate(expr))
    throw new AnalysisException('GROUP_BY_AGGREGATE', `"${label}" is an aggregate, so rows cannot be grouped by it.`);
  if (!isOrderable(expr.type)) {
    throw new AnalysisException(
      'UNSUPPORTED_FEATURE',
      `Kindling does not support grouping or deduplicating by "${label}", whose type is ${sqlName(expr.type)}.`,
    );
  }
}

function resolveGroup(group: Expression, items: readonly Resolved[], input: Scope, context: Context): Resolved[] {
  if (group.kind !== 'ordinal') {
    const alias = (name: string): Resolved | undefined =>
      items.find((item) => item.name !== undefined && sameName(item.name, name));
    return resolveAll([group], { ...namesIn(input, context), alias });
  }
  const item = items[group.position - 1];
  if (!item)
    throw new AnalysisException(
      'GROUP_BY_POS_OUT_OF_RANGE',
      `GROUP BY ${group.position} is not in the select list, whose positions are 1 to ${items.length}.`,
    );
  if (hasAggregate(item.expr))
    throw new AnalysisException(
      'GROUP_BY_POS_AGGREGATE',
      `GROUP BY ${group.position} is the aggregate "${item.name ?? item.label}".`,
    );
  return [item];
}

function aggregateBy(groups: readonly Resolved[], items: readonly Resolved[], input: Scope): Scope {
  const keys: Named[] = [];
  for (const group of groups) {
    checkGroupable(group);
    const { expr } = group;
    if (!keys.some((key) => sameExpr(key.expr, expr)))
      keys.push(expr.kind === 'attribute' ? itself(expr) : named(group.name ?? group.label, expr));
  }
  const { node, exprs } = lift(
    { kind: 'aggregate', input: input.plan, keys, aggregates: [] },
    items.map(({ expr }) => expr),
  );
  const [loose] = missingFrom(node, exprs);
  if (loose) {
    const name = quoteName(loose.name);
    throw keys.length === 0
      ? new AnalysisException(
          'MISSING_GROUP_BY',
          `${name} stands beside an aggregate, and there is no GROUP BY. Group by it, or aggregate it too.`,
        )
      : new AnalysisException(
          'MISSING_AGGREGATION',
          `${name} is neither grouped by nor aggregated. Add it to the GROUP BY, or use any_value(${name}).`,
        );
  }
  return {
    ...selectFrom(
      node,
      items.map((item, i) => ({ ...item, expr: exprs[i] ?? item.expr })),
    ),
    below: input,
    grouped: input,
  };
}

export function aggregate(relation: RelationOf<'aggregate'>, input: Scope, context: Context): Scope {
  // A function that we lack, such as window(), is refused before the select list misses the column that it makes.
  for (const group of relation.groups === 'all' ? [] : relation.groups)
    if (group.kind === 'function' && /window$/i.test(group.name))
      at(group.origin, () => functionNamed(group.name.toLowerCase()));
  const items = resolveItems(relation.items, input, context);
  if (relation.groups === 'all')
    return aggregateBy(
      items.filter(({ expr }) => !hasAggregate(expr)),
      items,
      input,
    );
  if (relation.groups.some(({ kind }) => kind === 'ordinal') && relation.items.some(({ kind }) => kind === 'star'))
    throw new AnalysisException(
      'STAR_GROUP_BY_POS',
      'GROUP BY cannot use positions in a select list that has a *. Name the columns.',
    );
  return aggregateBy(
    relation.groups.flatMap((group) => at(group.origin, () => resolveGroup(group, items, input, context))),
    items,
    input,
  );
}

/** A select that holds an aggregate makes one group of all rows. */
export function select(relation: RelationOf<'select'>, input: Scope, context: Context): Scope {
  const items = resolveItems(relation.items, input, context);
  return items.some(({ expr }) => hasAggregate(expr)) ? aggregateBy([], items, input) : project(input, items);
}

/** Of the rows that agree on the given columns, the first is kept. */
export function distinct(relation: RelationOf<'distinct'>, input: Scope, context: Context): Scope {
  const { columns: wanted } = relation;
  const unknown = wanted?.find((name) => !input.columns.some((column) => sameName(nameOf(column), name)));
  if (unknown !== undefined)
    throw new AnalysisException(
      'UNRESOLVED_COLUMN_AMONG_FIELD_NAMES',
      unresolvedColumn([unknown], input.columns).detail,
    );
  const all = [...new Map(input.columns.map(({ attribute }) => [attribute.id, attribute])).values()];
  const keys = all.filter(({ name }) => wanted?.some((key) => sameName(key, name)) ?? true);
  if (keys.length === 0)
    return { plan: { kind: 'limit', input: input.plan, limit: 1, offset: 0 }, columns: input.columns };
  for (const key of keys) checkGroupable({ expr: key, label: key.name });
  const aggregates = all
    .filter((attribute) => !keys.includes(attribute))
    .map((attribute) => ({ attribute, expr: call('first', [attribute], context.semantics) as AggregateCall }));
  return { plan: { kind: 'aggregate', input: input.plan, keys: keys.map(itself), aggregates }, columns: input.columns };
}
