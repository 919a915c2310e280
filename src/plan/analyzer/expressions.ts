import { bindCall, type Bound } from '../../functions/bind.js';
import { bindCast, castMode } from '../../functions/cast.js';
import { childrenOf, int, literal, text, type Expr } from '../../functions/expression.js';
import { literalLabel } from '../../functions/literal-label.js';
import { functionNamed } from '../../functions/table.js';
import { isNested, isNumeric, mapType, STRING, TIMESTAMP } from '../../types/data-type.js';
import { parseTimestamp } from '../../types/datetime/parse.js';
import { AnalysisException, at, internalError, ParseException, present } from '../../types/errors.js';
import { checkNesting, MAX_EXPRESSION_SIZE } from '../../types/limits.js';
import { quoteIfNeeded, quoteName, sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import type { Expression, ExpressionOf } from '../unresolved.js';
import { extractFrom } from './extraction.js';
import { findFrameColumn } from './frame-columns.js';
import {
  findInScope,
  nameOf,
  unresolvedColumn,
  type Context,
  type Match,
  type Scope,
  type ScopeColumn,
} from './scope.js';

export interface Resolved extends Bound {
  /** The column's name in a select, where that is not the label. */
  readonly name?: string;
  /** Set if the expression is a column and no more. */
  readonly column?: ScopeColumn;
}

/** Where the names of an expression are looked up. */
export interface Names extends Context {
  /** In order of preference. */
  readonly scopes: readonly [Scope, ...Scope[]];
  /** Replaces `scopes` inside the arguments of an aggregate. */
  readonly inAggregate?: Scope | undefined;
  /** Tried before the scopes. */
  readonly prefer?: ((parts: readonly string[]) => Match | undefined) | undefined;
  /** Tried after the scopes: the aliases of a select. */
  readonly alias?: (name: string) => Resolved | undefined;
}

export const namesIn = (scope: Scope, context: Context): Names => ({ ...context, scopes: [scope] });

function withFields(start: Resolved, fields: readonly string[], names: Names): Resolved {
  return fields.reduce<Resolved>(
    (holder, name) => ({ ...extractFrom(holder, { expr: text(name), label: name }, names.semantics), name }),
    start,
  );
}

function fromColumn(column: ScopeColumn, name: string): Resolved {
  return { expr: { ...column.attribute, name }, label: name, column };
}

function resolveColumn({ parts, frame }: ExpressionOf<'column'>, names: Names): Resolved {
  const scopes: Names['scopes'] = frame ? [names.scopeOf(frame)] : names.scopes;
  const match = scopes.reduce<Match | undefined>(
    (found, scope) => found ?? findInScope(scope, parts),
    frame ? undefined : names.prefer?.(parts),
  );
  if (match) {
    const column = frame ? findFrameColumn(names.scopes, frame, match.column.attribute) : match.column;
    return withFields(fromColumn(column, match.name), match.fields, names);
  }
  const [first = '', ...fields] = parts;
  const aliased = frame ? undefined : names.alias?.(first);
  if (aliased) return withFields(aliased, fields, names);
  if (!frame && parts.length === 1 && /^current_(?:date|timestamp)$/i.test(first))
    return bindCall(first, [], names.semantics);
  throw unresolvedColumn(parts, scopes[0].columns);
}

function expandStar({ parts, frame }: ExpressionOf<'star'>, names: Names): Resolved[] {
  const [scope] = names.scopes;
  const all = (columns: readonly ScopeColumn[]): Resolved[] =>
    columns.map((column) => fromColumn(column, nameOf(column)));
  if (frame)
    return all(names.scopeOf(frame).columns.map(({ attribute }) => findFrameColumn([scope], frame, attribute)));
  if (parts.length === 0) return all(scope.columns);
  const isTable = (column: ScopeColumn): boolean =>
    parts.length === 1 && sameName(column.qualifier ?? '', parts[0] ?? '');
  const hidden = (scope.hidden ?? []).filter(isTable);
  const ofTable = [
    ...hidden,
    ...scope.columns.filter(
      (column) => isTable(column) && !hidden.some(({ attribute }) => attribute.id === column.attribute.id),
    ),
  ];
  if (ofTable.length > 0) return all(ofTable);
  const holder = findInScope(scope, parts) && resolveColumn({ kind: 'column', parts }, names);
  if (holder?.expr.type.kind === 'struct')
    return holder.expr.type.fields.map(({ name }) => withFields(holder, [name], names));
  throw new AnalysisException(
    'CANNOT_RESOLVE_STAR_EXPAND',
    `${parts.map(quoteName).join('.')} is neither a table's alias nor a struct, so it has no *.`,
  );
}

/** `struct(a, b + 1 AS c)` takes its field names from its arguments. */
function resolveStruct(args: readonly Resolved[], names: Names, asRow: boolean): Bound {
  const pairs = args.flatMap((arg, i) => {
    const name = arg.name ?? (arg.column ? arg.label : `col${i + 1}`);
    return [{ expr: text(name), label: name }, arg];
  });
  const struct = bindCall('named_struct', pairs, names.semantics);
  return asRow ? struct : { expr: struct.expr, label: `struct(${args.map(({ label }) => label).join(', ')})` };
}

/** `a.or(b).or(c)...` becomes a balanced tree, so that its length does not count as depth. */
function resolveChain(chain: ExpressionOf<'function'>, names: Names, depth: number): Bound {
  const operands: Expression[] = [];
  let first: Expression = chain;
  for (; first.kind === 'function' && first.name === chain.name && isConnective(first); first = present(first.args[0]))
    operands.push(present(first.args[1]));
  const items = [first, ...operands.reverse()].map((operand) => resolve(operand, names, depth + 1));
  const balance = (part: readonly Bound[]): Bound => {
    const half = Math.ceil(part.length / 2);
    if (part.length === 1) return present(part[0]);
    return bindCall(chain.name, [balance(part.slice(0, half)), balance(part.slice(half))], names.semantics);
  };
  const label = items.map((item) => item.label).reduce((all, next) => `(${all} ${chain.name.toUpperCase()} ${next})`);
  return { expr: balance(items).expr, label };
}

const isConnective = ({ name, args, distinct, filter }: ExpressionOf<'function'>): boolean =>
  (name === 'and' || name === 'or') && args.length === 2 && !distinct && !filter;

function resolveFunction(call: ExpressionOf<'function'>, outer: Names, depth: number): Bound {
  const name = call.name.toLowerCase();
  const isStruct = name === 'struct' || name === '$row';
  const isAggregate = !isStruct && 'states' in functionNamed(name);
  const names: Names =
    isAggregate && outer.inAggregate
      ? { ...outer, scopes: [outer.inAggregate, ...outer.scopes], prefer: undefined }
      : outer;
  const [first] = call.args;
  const countsRows = name === 'count' && !call.distinct && call.args.length === 1 && first?.kind === 'star';
  if (countsRows && first.parts.length > 0)
    throw new AnalysisException(
      'INVALID_USAGE_OF_STAR_WITH_TABLE_IDENTIFIER_IN_COUNT',
      'count cannot take the * of one table. Use count(*), or count one of its columns.',
    );
  const args = countsRows ? [{ expr: int(1), label: '1' }] : resolveAll(call.args, names, depth + 1);
  if (isStruct) return resolveStruct(args, names, name === '$row');
  const filter = call.filter ? { filter: resolve(call.filter, names, depth + 1) } : {};
  return bindCall(name, args, names.semantics, { distinct: call.distinct ?? false, ...filter });
}

function resolveCast(cast: ExpressionOf<'cast'>, names: Names, depth: number): Resolved {
  const child = resolve(cast.child, names, depth + 1);
  const type = mapType(cast.type, (inner) => ('length' in inner ? STRING : inner));
  const spelt = `${cast.try ? 'TRY_CAST' : 'CAST'}(${child.label} AS ${sqlName(type)})`;
  const expr = bindCast(child.expr, type, cast.try ? 'try' : castMode(names.semantics), names.semantics.zone, spelt);
  const isNamed = cast.child.kind === 'alias' || (cast.asMethod && cast.child.kind === 'cast');
  const keepsName = isNamed ? child.name : child.column && child.label;
  return {
    expr,
    label: isNested(type) || cast.asFunction ? child.label : spelt,
    ...(keepsName === undefined ? {} : { name: keepsName }),
  };
}

function resolveLiteral(expr: Expr & { kind: 'literal' }, names: Names): Bound {
  return { expr, label: literalLabel(expr, names.semantics.zone) };
}

function resolveNode(expression: Expression, names: Names, depth: number): Resolved {
  switch (expression.kind) {
    case 'literal':
      return resolveLiteral(literal(expression.value, expression.type), names);
    case 'timestamp': {
      const micros = parseTimestamp(expression.text, names.semantics.zone);
      if (micros === undefined)
        throw new ParseException(
          'INVALID_TYPED_LITERAL',
          `'${expression.text}' is not a TIMESTAMP. Write it as '2021-01-31 23:59:00'.`,
        );
      return resolveLiteral(literal(String(micros), TIMESTAMP), names);
    }
    case 'column':
      return resolveColumn(expression, names);
    case 'function':
      return (isConnective(expression) ? resolveChain : resolveFunction)(expression, names, depth);
    case 'cast':
      return resolveCast(expression, names, depth);
    case 'alias': {
      const child = resolve(expression.child, names, depth + 1);
      return { expr: child.expr, label: `${child.label} AS ${quoteIfNeeded(expression.name)}`, name: expression.name };
    }
    case 'extract': {
      const [holder, key] = [resolve(expression.child, names, depth + 1), resolve(expression.key, names, depth + 1)];
      return extractFrom(holder, key, names.semantics);
    }
    case 'star':
      throw new AnalysisException(
        'INVALID_USAGE_OF_STAR_OR_REGEX',
        'A * can only stand in a select, or as the arguments of a function.',
      );
    case 'ordinal':
    case 'eachNumber':
      throw internalError(`An expression of the kind ${expression.kind} is out of its place.`);
  }
}

const sizes = new WeakMap<Expr, number>();

function sizeOf(expr: Expr): number {
  const size = sizes.get(expr) ?? childrenOf(expr).reduce((total, child) => total + sizeOf(child), 1);
  if (size > 1) sizes.set(expr, size);
  return size;
}

export function resolve(expression: Expression, names: Names, depth = 0): Resolved {
  return at(expression.origin, () => {
    checkNesting(depth, 'expression');
    const resolved = resolveNode(expression, names, depth);
    if (sizeOf(resolved.expr) <= MAX_EXPRESSION_SIZE) return resolved;
    throw new AnalysisException(
      'PLAN_SIZE_LIMIT_EXCEEDED',
      `The expression has more than ${MAX_EXPRESSION_SIZE} parts, counting each use of an alias. Compute a part of it in an earlier select.`,
    );
  });
}

/** Resolves a list, in which a `*` stands for several. */
export function resolveAll(expressions: readonly Expression[], names: Names, depth = 0): Resolved[] {
  return expressions.flatMap((item) => {
    if (item.kind === 'star') return at(item.origin, () => expandStar(item, names));
    if (item.kind !== 'eachNumber') return [resolve(item, names, depth)];
    const numbers = expandStar({ kind: 'star', parts: [] }, names).filter(({ expr }) => isNumeric(expr.type));
    return numbers.map((column) => bindCall(item.name, [column], names.semantics));
  });
}
