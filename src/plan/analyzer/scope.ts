import { newAttribute, type Attribute, type Expr, type Semantics } from '../../functions/expression.js';
import { AnalysisException } from '../../types/errors.js';
import { nearest, quoteName, sameName } from '../../types/names.js';
import type { Named, Plan } from '../plan.js';
import type { Frame } from '../unresolved.js';

export interface ScopeColumn {
  /** Carries the name and the nullability that the column has here. */
  readonly attribute: Attribute;
  readonly qualifier?: string;
}

/** How a relation came from others, to follow `df.col('a')` from `df` to here. */
export interface Lineage {
  readonly frame?: Frame;
  readonly inputs: readonly Lineage[];
  /** A self-join gives the columns of its right side new ids. */
  readonly renamed?: ReadonlyMap<number, Attribute>;
}

/** An analyzed relation: its plan, and the names that can be used on top of it. The plan may hold more columns. */
export interface Scope {
  readonly plan: Plan;
  readonly columns: readonly ScopeColumn[];
  /** The two sides of a USING column, which only a qualified name reaches. */
  readonly hidden?: readonly ScopeColumn[];
  /** Filters and sorts may also use the columns that a select has dropped. */
  readonly below?: Scope | undefined;
  /** The input of the aggregate beneath, to which HAVING and ORDER BY may add. */
  readonly grouped?: Scope | undefined;
  readonly lineage?: Lineage;
}

export interface Context {
  readonly semantics: Semantics;
  readonly scopeOf: (frame: Frame) => Scope;
}

export const plain = (attribute: Attribute): ScopeColumn => ({ attribute });
export const nameOf = ({ attribute }: ScopeColumn): string => attribute.name;
export const named = (name: string, expr: Expr): Named => ({ attribute: newAttribute(name, expr), expr });

export function extend(input: Plan, columns: readonly Named[]): Plan {
  return columns.length === 0 ? input : { kind: 'extend', input, columns };
}

/** A column that a name starts with, and the parts of the name that go on into its fields. */
export interface Match {
  readonly column: ScopeColumn;
  readonly name: string;
  readonly fields: readonly string[];
}

const fullName = (column: ScopeColumn): string =>
  [column.qualifier ?? [], nameOf(column)].flat().map(quoteName).join('.');

export function findColumn(columns: readonly ScopeColumn[], parts: readonly string[]): Match | undefined {
  const [first = '', second] = parts;
  const qualified =
    second === undefined
      ? []
      : columns.filter((column) => sameName(column.qualifier ?? '', first) && sameName(nameOf(column), second));
  const found = qualified.length > 0 ? qualified : columns.filter((column) => sameName(nameOf(column), first));
  const [column] = found;
  if (!column) return undefined;
  if (found.some(({ attribute }) => attribute.id !== column.attribute.id)) {
    throw new AnalysisException(
      'AMBIGUOUS_REFERENCE',
      `${parts.map(quoteName).join('.')} could be any of [${found.map(fullName).join(', ')}]. Qualify it with an alias, or rename one of them.`,
    );
  }
  const used = qualified.length > 0 ? 2 : 1;
  return { column, name: parts[used - 1] ?? first, fields: parts.slice(used) };
}

export function findInScope(scope: Scope, parts: readonly string[]): Match | undefined {
  return findColumn(scope.columns, parts) ?? (parts.length > 1 ? findColumn(scope.hidden ?? [], parts) : undefined);
}

/** The scope, then those beneath it. */
export function withThoseBelow(scope: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let next: Scope | undefined = scope; next; next = next.below) scopes.push(next);
  return scopes;
}

export function unresolvedColumn(parts: readonly string[], columns: readonly ScopeColumn[]): AnalysisException {
  const cause = `There is no column ${parts.map(quoteName).join('.')}.`;
  if (columns.length === 0) return new AnalysisException('UNRESOLVED_COLUMN.WITHOUT_SUGGESTION', cause);
  const spelt = (column: ScopeColumn): string => (parts.length > 1 ? fullName(column) : quoteName(nameOf(column)));
  const suggestions = nearest(parts.map(quoteName).join('.'), columns.map(spelt), 5);
  return new AnalysisException(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    `${cause} Did you mean one of these? [${suggestions.join(', ')}]`,
  );
}
