import { bindCall, call } from '../../functions/bind.js';
import { hasAggregate, newAttribute, type Expr } from '../../functions/expression.js';
import { AnalysisException, at } from '../../types/errors.js';
import { quoteName, sameName } from '../../types/names.js';
import { conjuncts, idsOf, keepsRight, outputOf, type Join } from '../plan.js';
import type { Expression, JoinType, RelationOf } from '../unresolved.js';
import { namesIn, resolve } from './expressions.js';
import { asCondition } from './rows.js';
import {
  extend,
  findColumn,
  named,
  nameOf,
  plain,
  type Context,
  type Lineage,
  type Scope,
  type ScopeColumn,
} from './scope.js';

const mapColumns = (scope: Scope, change: (column: ScopeColumn) => ScopeColumn): Scope => ({
  ...scope,
  columns: scope.columns.map(change),
  hidden: (scope.hidden ?? []).map(change),
});

const lineageOf = (...scopes: Scope[]): Lineage => ({ inputs: scopes.flatMap(({ lineage }) => lineage ?? []) });

/** In a self-join, the right side's columns need ids of their own. */
function apart(right: Scope, left: Scope): Scope {
  const [taken, output] = [idsOf(outputOf(left.plan)), outputOf(right.plan)];
  if (!output.some(({ id }) => taken.has(id))) return right;
  const columns = output.map((expr) => ({ attribute: newAttribute(expr.name, expr), expr }));
  const renamed = new Map(columns.map(({ attribute, expr }) => [expr.id, attribute]));
  const moved = mapColumns(right, (column) => ({
    ...column,
    attribute: { ...column.attribute, id: renamed.get(column.attribute.id)?.id ?? 0 },
  }));
  return { ...moved, plan: { kind: 'project', input: right.plan, columns }, lineage: { ...lineageOf(right), renamed } };
}

const asOptional = (scope: Scope): Scope =>
  mapColumns(scope, (column) => ({ ...column, attribute: { ...column.attribute, nullable: true } }));

/** In `df.join(df, df.col('k').eq(df.col('k')))`, Spark reads one `k` as the left's and the other as the right's. */
function resolveCondition(condition: Expression, sides: readonly [Scope, Scope], both: Scope, context: Context): Expr {
  if (condition.kind === 'function' && condition.name === 'and') {
    return call(
      'and',
      condition.args.map((arg) => resolveCondition(arg, sides, both, context)),
      context.semantics,
    );
  }
  if (condition.kind === 'function' && ['=', '<=>'].includes(condition.name)) {
    const [a, b] = condition.args;
    if (
      a?.kind === 'column' &&
      b?.kind === 'column' &&
      a.frame &&
      a.frame === b.frame &&
      sameName(a.parts.join('.'), b.parts.join('.'))
    ) {
      return bindCall(
        condition.name,
        sides.map((side) => resolve({ kind: 'column', parts: a.parts }, namesIn(side, context))),
        context.semantics,
      ).expr;
    }
  }
  const resolved = resolve(condition, namesIn(both, context));
  if (hasAggregate(resolved.expr))
    throw new AnalysisException(
      'UNSUPPORTED_EXPR_FOR_OPERATOR',
      `The join condition "${resolved.label}" holds an aggregate. Aggregate first.`,
    );
  return at(condition.origin, () => asCondition(resolved, 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE'));
}

function usingColumn(side: Scope, name: string, which: string): ScopeColumn {
  const match = findColumn(side.columns, [name]);
  if (match) return match.column;
  const columns = side.columns.map((column) => quoteName(nameOf(column))).join(', ');
  throw new AnalysisException(
    'UNRESOLVED_USING_COLUMN_FOR_JOIN',
    `The ${which} side of the join has no column ${quoteName(name)}. It has [${columns}].`,
  );
}

/** Each USING column appears once, in front. */
function joinUsing(plan: Join, names: readonly string[], left: Scope, right: Scope, context: Context): Scope {
  const pairs = names.map((name) => [usingColumn(left, name, 'left'), usingColumn(right, name, 'right')] as const);
  const bound = (name: string, pair: readonly ScopeColumn[]): Expr =>
    bindCall(
      name,
      pair.map(({ attribute }) => ({ expr: attribute, label: attribute.name })),
      context.semantics,
    ).expr;
  const merged = plan.how === 'full' ? pairs.map((pair) => named(nameOf(pair[0]), bound('coalesce', pair))) : [];
  const keys =
    plan.how === 'full'
      ? merged.map(({ attribute }) => plain(attribute))
      : pairs.map((pair) => pair[plan.how === 'right' ? 1 : 0]);
  const shown = keepsRight(plan.how) ? [left, right] : [left];
  const used = pairs.flatMap((pair) => pair.slice(0, shown.length));
  const usedIds = idsOf(used.map(({ attribute }) => attribute));
  return {
    plan: extend({ ...plan, conditions: pairs.map((pair) => bound('=', pair)) }, merged),
    columns: [...keys, ...shown.flatMap((side) => side.columns).filter(({ attribute }) => !usedIds.has(attribute.id))],
    hidden: [...used, ...shown.flatMap((side) => side.hidden ?? [])],
  };
}

function sideBySide(plan: Join, sides: readonly Scope[]): Scope {
  return {
    plan,
    columns: sides.flatMap((side) => side.columns),
    hidden: sides.flatMap((side) => side.hidden ?? []),
    lineage: lineageOf(...sides),
  };
}

const pads = (how: JoinType, side: 'left' | 'right'): boolean =>
  how === 'full' || how === (side === 'left' ? 'right' : 'left');

export function join(relation: RelationOf<'join'>, given: readonly [Scope, Scope], context: Context): Scope {
  const { how, on, using } = relation;
  if (using === 'natural' && !['inner', 'left', 'right', 'full'].includes(how))
    throw new AnalysisException(
      'INCOMPATIBLE_JOIN_TYPES',
      `A ${how.toUpperCase()} join cannot be NATURAL. Use USING or ON.`,
    );
  const sides = [given[0], apart(given[1], given[0])] as const;
  const [left, right] = [
    pads(how, 'left') ? asOptional(sides[0]) : sides[0],
    pads(how, 'right') ? asOptional(sides[1]) : sides[1],
  ];
  const plan: Join = {
    kind: 'join',
    inputs: [left.plan, right.plan],
    how: how === 'cross' ? 'inner' : how,
    conditions: [],
  };
  if (using) {
    const shared = left.columns
      .map(nameOf)
      .filter((name) => right.columns.some((column) => sameName(nameOf(column), name)));
    return {
      ...joinUsing(plan, using === 'natural' ? shared : using, left, right, context),
      lineage: lineageOf(left, right),
    };
  }
  const conditions = on ? conjuncts(resolveCondition(on, sides, sideBySide(plan, sides), context)) : [];
  return sideBySide({ ...plan, conditions }, keepsRight(how) ? [left, right] : [left]);
}
