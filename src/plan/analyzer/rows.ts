// Relations that keep their input's columns, and choose, order or move its rows.
import { constantInteger, hasAggregate, type Expr } from '../../functions/expression.js';
import { isOrderable } from '../../types/data-type.js';
import { AnalysisException, at, present } from '../../types/errors.js';
import { sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import { conjuncts, itself, type Plan } from '../plan.js';
import type { Expression, RelationOf } from '../unresolved.js';
import { liftThrough, missingFrom } from './aggregation.js';
import { namesIn, resolve, type Names, type Resolved } from './expressions.js';
import { extend, findInScope, named, unresolvedColumn, withThoseBelow, type Context, type Scope } from './scope.js';

/** The input's names, those that a select has dropped, and the aggregates of a GROUP BY beneath. */
function namesAbove(input: Scope, context: Context): Names {
  return { ...context, scopes: [input, ...withThoseBelow(input).slice(1)], inAggregate: input.grouped };
}

/** Makes the input's plan provide all that `items` use. */
function provide(
  input: Scope,
  items: readonly Resolved[],
  clause: string,
): { readonly plan: Plan; readonly exprs: readonly Expr[] } {
  const given = items.map(({ expr }) => expr);
  const aggregate = items.find(({ expr }) => hasAggregate(expr));
  if (aggregate && !input.grouped) {
    const condition = clause === 'WHERE' ? 'INVALID_WHERE_CONDITION' : 'UNSUPPORTED_EXPR_FOR_OPERATOR';
    throw new AnalysisException(
      condition,
      `"${aggregate.label}" holds an aggregate, which ${clause} cannot compute. Aggregate first, or use HAVING.`,
    );
  }
  const provided = input.grouped ? liftThrough(input.plan, given) : { plan: input.plan, exprs: given };
  const [missing] = input.grouped ? missingFrom(provided.plan, provided.exprs) : [];
  if (missing) throw unresolvedColumn([missing.name], input.columns);
  return provided;
}

export function asCondition({ expr, label }: Resolved, condition: string): Expr {
  if (expr.type.kind === 'boolean') return expr;
  throw new AnalysisException(
    condition,
    `The condition "${label}" is ${sqlName(expr.type)}, and must be BOOLEAN. Compare it with a value.`,
  );
}

/** In HAVING, a name is the input's column wherever that makes sense, and otherwise an alias of the select. */
function resolveHaving(condition: Expression, input: Scope, grouped: Scope, names: Names): Resolved {
  const preferring = (except: readonly string[]): Resolved =>
    resolve(condition, {
      ...names,
      prefer: (parts) =>
        except.some((name) => sameName(name, parts.at(-1) ?? '')) ? undefined : findInScope(grouped, parts),
    });
  try {
    const lifted = liftThrough(input.plan, [preferring([]).expr]);
    return preferring(missingFrom(lifted.plan, lifted.exprs).map(({ name }) => name));
  } catch {
    return resolve(condition, names);
  }
}

export function filter({ condition, having }: RelationOf<'filter'>, input: Scope, context: Context): Scope {
  const names = namesAbove(input, context);
  const resolved =
    having && input.grouped ? resolveHaving(condition, input, input.grouped, names) : resolve(condition, names);
  return at(condition.origin, () => {
    const expr = asCondition(resolved, 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN');
    const { plan, exprs } = provide(input, [{ ...resolved, expr }], 'WHERE');
    return { ...input, plan: { kind: 'filter', input: plan, conditions: exprs.flatMap(conjuncts) } };
  });
}

function resolveSortKey(expression: Expression, input: Scope, context: Context): Resolved {
  if (expression.kind !== 'ordinal') return resolve(expression, namesAbove(input, context));
  const column = input.columns[expression.position - 1];
  if (column) return { expr: column.attribute, label: column.attribute.name };
  throw new AnalysisException(
    'ORDER_BY_POS_OUT_OF_RANGE',
    `ORDER BY ${expression.position} is not in the select list, whose positions are 1 to ${input.columns.length}.`,
  );
}

export function sort({ order }: RelationOf<'sort'>, input: Scope, context: Context): Scope {
  const items = order.map(({ expression }) => at(expression.origin, () => resolveSortKey(expression, input, context)));
  const unordered = items.find(({ expr }) => !isOrderable(expr.type));
  if (unordered) {
    throw new AnalysisException(
      'DATATYPE_MISMATCH.INVALID_ORDERING_TYPE',
      `Rows cannot be sorted by "${unordered.label}", whose type is ${sqlName(unordered.expr.type)}.`,
    );
  }
  const { plan, exprs } = provide(input, items, 'ORDER BY');
  const columns = exprs.map((expr, i) =>
    expr.kind === 'attribute' ? itself(expr) : named(present(items[i]).label, expr),
  );
  const keys = order.map(({ ascending, nullsFirst }, i) => ({
    attribute: present(columns[i]).attribute,
    ascending,
    nullsFirst,
  }));
  return {
    ...input,
    plan: {
      kind: 'sort',
      input: extend(
        plan,
        columns.filter(({ attribute, expr }) => attribute !== expr),
      ),
      keys,
    },
  };
}

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ['$add', (a, b) => a + b],
  ['$subtract', (a, b) => a - b],
  ['$multiply', (a, b) => a * b],
]);

/** The value of a count such as `(3 - 1) * 20`. */
function foldedInteger(expr: Expr): number | undefined {
  if (expr.kind !== 'call') return constantInteger(expr);
  const [a, b] = expr.args.map(foldedInteger);
  const value = a === undefined || b === undefined ? undefined : ARITHMETIC.get(expr.name)?.(a, b);
  return value !== undefined && value === (value | 0) ? value : undefined;
}

function rowCount(expression: Expression, input: Scope, context: Context): number {
  return at(expression.origin, () => {
    const { expr, label } = resolve(expression, namesIn(input, context));
    const count = foldedInteger(expr);
    if (count !== undefined && count >= 0 && expr.type.kind === 'integer') return count;
    const reason = count === undefined ? 'IS_UNFOLDABLE' : count < 0 ? 'IS_NEGATIVE' : 'DATA_TYPE';
    throw new AnalysisException(
      `INVALID_LIMIT_LIKE_EXPRESSION.${reason}`,
      `LIMIT and OFFSET take a constant INT of 0 or more, and were given "${label}".`,
    );
  });
}

export function limit(relation: RelationOf<'limit'>, input: Scope, context: Context): Scope {
  const offset = relation.offset ? rowCount(relation.offset, input, context) : 0;
  return {
    ...input,
    plan: {
      kind: 'limit',
      input: input.plan,
      offset,
      ...(relation.limit ? { limit: rowCount(relation.limit, input, context) } : {}),
    },
  };
}

export function repartition({ partitions, by }: RelationOf<'repartition'>, input: Scope, context: Context): Scope {
  const { plan, exprs } = provide(
    input,
    by.map((key) => resolve(key, namesAbove(input, context))),
    'repartition',
  );
  return {
    ...input,
    plan: { kind: 'repartition', input: plan, by: exprs, ...(partitions === undefined ? {} : { partitions }) },
  };
}
