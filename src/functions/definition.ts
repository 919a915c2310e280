// The shape of a row in the table of functions.
import type { Type } from '../types/data-type.js';
import type { Zone } from '../types/datetime/time-zone.js';
import type { Value } from '../types/values/value.js';
import type { CastMode, Expr, Semantics } from './expression.js';

/** A parameter that takes a family of types. Any other argument is cast to `otherwise`, if Spark would. */
export interface TypeFamily {
  readonly name: string;
  readonly accepts: (type: Type) => boolean;
  readonly otherwise?: Type;
  /** Types for which Spark has a meaning that we lack, so that casting them would give another answer. */
  readonly refuses?: readonly Type['kind'][];
}

export type Parameter = Type | TypeFamily;

/** What a row may use while its arguments are checked. */
export interface Binder extends Semantics {
  /** Calls another scalar function. */
  call(name: string, ...args: Expr[]): Expr;
  cast(expr: Expr, type: Type): Expr;
  /** Casts all to the narrowest type that holds each. */
  widen(args: readonly Expr[], options?: { readonly promoteStrings: boolean }): Expr[];
  mismatch(condition: string, reason: string): never;
}

export interface JsContext extends Semantics {
  readonly types: readonly Type[];
  readonly returns: Type;
}

/**
 * The slow and exact path, for what DuckDB would answer differently. It is not called when an argument is NULL.
 * It must be a constant of its module: it is registered once, by identity.
 */
export type JsFunction = (context: JsContext, ...values: never[]) => Value | undefined;

export type TypedSql = readonly [sql: string, type: Type];

/** What a row may use to print itself. A template may repeat an argument: a long one is still computed once. */
export interface Lowering extends Semantics {
  /** The result's type. */
  readonly type: Type;
  readonly args: readonly Expr[];
  typeOf(index: number): Type;
  /** DuckDB's name for the type that holds `type`. */
  physical(type: Type): string;
  text(value: string): string;
  cast(sql: string, from: Type, to: Type, mode?: CastMode): string;
  /** Names a value that `body` uses more than once. */
  share(value: string, body: (name: string) => string): string;
  /** NULL where `body` would raise. An error in one of `values` is still raised. */
  attempt(values: readonly string[], body: (...names: string[]) => string): string;
  /** Raises Spark's `condition`. Each `{}` in the message takes one of `values`. */
  fail(condition: string, message: string, ...values: string[]): string;
  /** Calls `run`; by default on this call's arguments, for this call's result. */
  js(run: JsFunction, returns?: Type, args?: readonly TypedSql[]): string;
  /** A value that DuckDB orders as Spark orders `sql`. */
  orderKey(sql: string, type: Type): string;
  /** The wall-clock time of an instant, in the session's zone by default. */
  toLocal(sql: string, zone?: Zone): string;
  fromLocal(sql: string, zone?: Zone): string;
  /** Whether computing the argument could raise an error. */
  canFail(index: number): boolean;
}

export interface Naming {
  /** The name as it was called, in lower case. */
  readonly name: string;
  readonly args: readonly Expr[];
}

/** Gives the column name of an unaliased call. */
export type Label = (args: readonly string[], call: Naming) => string;

export interface Signature {
  /** A name that starts with `$` is a step of another function, and cannot be called by users. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** An expression, and its value as `show` prints it. Aggregates see a column `x` of 1, 2, 2 and NULL. */
  readonly example?: readonly [sql: string, shown: string];
  readonly params: readonly Parameter[];
  /** Values for the last parameters. They appear in the column's name, as in Spark. */
  readonly defaults?: readonly Expr[];
  /** How many of the last parameters may be left out. */
  readonly optional?: number;
  /** How many more arguments Spark takes, for forms that are refused here. */
  readonly refusedArguments?: number;
  /** The last parameter may repeat. */
  readonly variadic?: true;
  /** Coercion that involves several arguments. */
  readonly prepare?: (binder: Binder, args: Expr[]) => Expr[];
  readonly label?: Label;
}

interface Result {
  readonly returns: Type | ((...args: Expr[]) => Type);
  /** By default, a scalar function is nullable if an argument is, and an aggregate always. */
  readonly nullable?: boolean | ((args: readonly Expr[], semantics: Semantics) => boolean);
}

export type Template = (q: Lowering, ...args: string[]) => string;

export interface LoweredFunction extends Signature, Result {
  /** Never raises, so it may be computed for rows that an earlier condition rules out. */
  readonly total?: true;
  readonly sql: Template;
}

/** A function that is defined by other functions. */
export interface RewrittenFunction extends Signature {
  readonly rewrite: (binder: Binder, ...args: Expr[]) => Expr;
}

export type ScalarFunction = LoweredFunction | RewrittenFunction;

export interface AggregateLowering extends Lowering {
  /** A call of one of DuckDB's aggregates, with this call's DISTINCT and FILTER, over the rows that meet `where`. */
  fold(name: string, args: string, where?: string): string;
  /** A row's position in the input, for functions that are `ordered`. */
  readonly position: string;
  readonly distinct: boolean;
}

/** One value that a task keeps for each group, and how the values of several tasks combine. */
export interface State {
  readonly type: Type;
  readonly update: (q: AggregateLowering, ...args: string[]) => string;
  readonly merge: (q: AggregateLowering, state: string) => string;
}

export interface AggregateFunction extends Signature, Result {
  /** The result depends on the order of the rows. */
  readonly ordered?: true;
  readonly states: (...args: Expr[]) => readonly State[];
  /** From the states to the result. By default the result is the only state. */
  readonly finish?: Template;
}

export type FunctionRow = ScalarFunction | AggregateFunction;
