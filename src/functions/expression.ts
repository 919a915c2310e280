import { BOOLEAN, INT, isIntegral, STRING, type Type } from '../types/data-type.js';
import type { Zone } from '../types/datetime/time-zone.js';
import type { Datum } from '../types/values/value.js';

/** The settings that decide what an expression means. */
export interface Semantics {
  readonly ansi: boolean;
  readonly zone: Zone;
}

interface Typed {
  readonly type: Type;
  readonly nullable: boolean;
}

export interface Literal extends Typed {
  readonly kind: 'literal';
  readonly value: Datum;
}

/** A column of the input. Its id is its identity, and its name is only for display. */
export interface Attribute extends Typed {
  readonly kind: 'attribute';
  readonly id: number;
  readonly name: string;
}

/** What a cast does with a value that does not fit: raise, follow Spark 3, or give NULL. */
export type CastMode = 'ansi' | 'legacy' | 'try';

export interface Cast extends Typed {
  readonly kind: 'cast';
  readonly args: readonly [Expr];
  readonly mode: CastMode;
  readonly zone: Zone;
}

/** Any scalar function or operator, by its name in the table. */
export interface Call extends Typed {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expr[];
  readonly semantics: Semantics;
}

export interface AggregateCall extends Typed {
  readonly kind: 'aggregate';
  readonly name: string;
  readonly args: readonly Expr[];
  readonly semantics: Semantics;
  readonly distinct: boolean;
  readonly filter?: Expr;
}

/** An expression whose names are resolved and whose type is Spark's. */
export type Expr = Literal | Attribute | Cast | Call | AggregateCall;

export const literal = (value: Datum, type: Type): Literal => ({
  kind: 'literal',
  value,
  type,
  nullable: value === null,
});
export const int = (value: number): Literal => literal(value, INT);
export const text = (value: string): Literal => literal(value, STRING);
export const bool = (value: boolean): Literal => literal(value, BOOLEAN);

let lastId = 0;

export function newAttribute(name: string, { type, nullable }: Typed): Attribute {
  return { kind: 'attribute', id: ++lastId, name, type, nullable };
}

export function childrenOf(expr: Expr): readonly Expr[] {
  if (expr.kind === 'literal' || expr.kind === 'attribute') return [];
  return expr.kind === 'aggregate' && expr.filter ? [...expr.args, expr.filter] : expr.args;
}

export function mapChildren<E extends Expr>(expr: E, change: (child: Expr) => Expr): E {
  if (expr.kind === 'literal' || expr.kind === 'attribute') return expr;
  const filter = expr.kind === 'aggregate' && expr.filter ? { filter: change(expr.filter) } : {};
  return { ...expr, args: expr.args.map((arg) => change(arg)), ...filter };
}

/** Replaces, from the top down, each part for which `change` has a replacement. */
export function replace(expr: Expr, change: (part: Expr) => Expr | undefined): Expr {
  return change(expr) ?? mapChildren(expr, (child) => replace(child, change));
}

export function substitute(expr: Expr, byId: ReadonlyMap<number, Expr>): Expr {
  return replace(expr, (part) => (part.kind === 'attribute' ? byId.get(part.id) : undefined));
}

export function contains(expr: Expr, test: (part: Expr) => boolean): boolean {
  return test(expr) || childrenOf(expr).some((child) => contains(child, test));
}

export const hasAggregate = (expr: Expr): boolean => contains(expr, ({ kind }) => kind === 'aggregate');

/** Every use of a column, repeats included. */
export function attributesOf(expr: Expr): Attribute[] {
  return expr.kind === 'attribute' ? [expr] : childrenOf(expr).flatMap(attributesOf);
}

export function sameExpr(a: Expr, b: Expr): boolean {
  if (a.kind === 'attribute') return b.kind === 'attribute' && a.id === b.id;
  const [left, right] = [childrenOf(a), childrenOf(b)];
  if (a.kind !== b.kind || left.length !== right.length) return false;
  const own = (expr: Expr): string =>
    JSON.stringify({ ...expr, args: undefined, filter: undefined, nullable: undefined });
  return own(a) === own(b) && left.every((child, i) => right[i] !== undefined && sameExpr(child, right[i]));
}

/** The value of a string literal. */
export function constantText(expr: Expr | undefined): string | undefined {
  return expr?.kind === 'literal' && expr.type.kind === 'string' && typeof expr.value === 'string'
    ? expr.value
    : undefined;
}

/** The value of an integer literal, seen through casts between integers. */
export function constantInteger(expr: Expr | undefined): number | undefined {
  if (!expr || !isIntegral(expr.type)) return undefined;
  if (expr.kind === 'literal') return expr.value === null ? undefined : Number(expr.value);
  const inner = expr.kind === 'cast' ? constantInteger(expr.args[0]) : undefined;
  return inner !== undefined && (expr.type.kind === 'long' || (expr.type.kind === 'integer' && inner === (inner | 0)))
    ? inner
    : undefined;
}

export function isNullLiteral(expr: Expr): boolean {
  return expr.kind === 'cast' ? isNullLiteral(expr.args[0]) : expr.kind === 'literal' && expr.value === null;
}
