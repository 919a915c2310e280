// Relations that choose, compute and name columns.
import { hasAggregate } from '../../functions/expression.js';
import { AnalysisException, present } from '../../types/errors.js';
import { firstDuplicate, quoteName, sameName } from '../../types/names.js';
import type { Named, Plan } from '../plan.js';
import type { Expression, RelationOf } from '../unresolved.js';
import { namesIn, resolve, resolveAll, type Resolved } from './expressions.js';
import { FOREIGN_COLUMN } from './frame-columns.js';
import { extend, findColumn, named, nameOf, plain, type Context, type Scope, type ScopeColumn } from './scope.js';

/** An item may use the alias of one before it. */
export function resolveItems(items: readonly Expression[], input: Scope, context: Context): Resolved[] {
  const resolved: Resolved[] = [];
  const aliased: Resolved[] = [];
  const alias = (name: string): Resolved | undefined => {
    const [found, ...others] = aliased.filter((item) => sameName(item.name ?? '', name));
    if (others.length > 0)
      throw new AnalysisException(
        'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
        `More than one earlier column is named ${quoteName(name)}.`,
      );
    return found && { expr: found.expr, label: `lateralAliasReference(${name})`, name };
  };
  for (const item of items) {
    for (const each of resolveAll([item], { ...namesIn(input, context), alias })) resolved.push(each);
    if (item.kind === 'alias') aliased.push(present(resolved.at(-1)));
  }
  return resolved;
}

/** Columns that pass through keep their identity and their qualifier. The rest are computed on top of `input`. */
export function selectFrom(input: Plan, items: readonly Resolved[]): Pick<Scope, 'plan' | 'columns'> {
  const computed: Named[] = [];
  const columns = items.map(({ expr, label, name, column }): ScopeColumn => {
    if (column && expr.kind === 'attribute') return { ...column, attribute: { ...expr, name: label } };
    const added = named(name ?? label, expr);
    computed.push(added);
    return plain(added.attribute);
  });
  return { plan: extend(input, computed), columns };
}

export function project(input: Scope, items: readonly Resolved[]): Scope {
  // The side of a USING column that is shown goes the way of any other column.
  const hidden = (input.hidden ?? []).filter(
    ({ attribute }) => !input.columns.some((column) => column.attribute.id === attribute.id),
  );
  return { ...selectFrom(input.plan, items), hidden, below: input, grouped: input.grouped };
}

const kept = (column: ScopeColumn): Resolved => ({ expr: column.attribute, label: nameOf(column), column });
const renamed = (column: ScopeColumn, name: string): Resolved => ({ expr: column.attribute, label: name });

export function withColumns(relation: RelationOf<'withColumns'>, input: Scope, context: Context): Scope {
  const repeated = firstDuplicate(relation.columns.map(([name]) => name));
  if (repeated !== undefined)
    throw new AnalysisException('COLUMN_ALREADY_EXISTS', `The column ${quoteName(repeated)} is given twice.`);
  const values = resolveItems(
    relation.columns.map(([name, child]) => ({ kind: 'alias', name, child })),
    input,
    context,
  );
  if (values.some(({ expr }) => hasAggregate(expr))) {
    throw new AnalysisException(
      'MISSING_GROUP_BY',
      'withColumn cannot compute an aggregate. Use groupBy(...).agg(...).',
    );
  }
  const replacement = (column: ScopeColumn): Resolved | undefined =>
    values.find(({ name = '' }) => sameName(name, nameOf(column)));
  const existing = input.columns.map((column) => replacement(column) ?? kept(column));
  return project(input, [...existing, ...values.filter((value) => !existing.includes(value))]);
}

export function rename({ renames }: RelationOf<'rename'>, input: Scope): Scope {
  const items = input.columns.map((column) => {
    const name = renames.reduce((current, [from, to]) => (sameName(current, from) ? to : current), nameOf(column));
    return name === nameOf(column) ? kept(column) : renamed(column, name);
  });
  return project(input, items);
}

export function nameColumns({ names }: RelationOf<'nameColumns'>, input: Scope): Scope {
  if (names.length !== input.columns.length) {
    throw new AnalysisException(
      'ASSIGNMENT_ARITY_MISMATCH',
      `${names.length} names are given for the ${input.columns.length} columns [${input.columns.map(nameOf).join(', ')}].`,
    );
  }
  return project(
    input,
    input.columns.map((column, i) => renamed(column, present(names[i]))),
  );
}

/** A column that is not there is passed over, as in Spark. */
export function drop(relation: RelationOf<'drop'>, input: Scope, context: Context): Scope {
  const idOf = (target: Expression): number | undefined => {
    if (target.kind !== 'column') return undefined;
    if (!target.frame) {
      const match = findColumn(input.columns, target.parts);
      return match?.fields.length === 0 ? match.column.attribute.id : undefined;
    }
    try {
      return resolve(target, namesIn(input, context)).column?.attribute.id;
    } catch (error) {
      if (error instanceof AnalysisException && error.condition === FOREIGN_COLUMN) return undefined;
      throw error;
    }
  };
  const ids = relation.columns.map((target) => (typeof target === 'string' ? undefined : idOf(target)));
  const isDropped = (column: ScopeColumn): boolean =>
    ids.includes(column.attribute.id) ||
    relation.columns.some((target) => typeof target === 'string' && sameName(target, nameOf(column)));
  return project(input, input.columns.filter((column) => !isDropped(column)).map(kept));
}
