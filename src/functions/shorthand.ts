// Pieces that many rows of the table share.
import {
  arrayOf,
  DOUBLE,
  field,
  INT,
  INTEGER_BITS,
  isIntegral,
  isNumeric,
  isOrderable,
  isTimestamp,
  STRING,
  structOf,
  TIMESTAMP,
  VOID,
  type Decimal,
  type IntegralKind,
  type Type,
} from '../types/data-type.js';
import { internalError, present, unsupported } from '../types/errors.js';
import type { Binder, JsFunction, Label, Lowering, Template, TypedSql, TypeFamily } from './definition.js';
import { constantInteger, constantText, type Expr } from './expression.js';

export const ANY: TypeFamily = { name: 'any type', accepts: () => true };
export const ORDERABLE: TypeFamily = { name: 'a type that has an order', accepts: isOrderable };
export const NUMERIC: TypeFamily = { name: 'a number', accepts: isNumeric, otherwise: DOUBLE };
export const INTEGRAL: TypeFamily = { name: 'an integer', accepts: isIntegral };
export const ARRAY: TypeFamily = {
  name: 'an ARRAY',
  accepts: ({ kind }) => kind === 'array',
  otherwise: arrayOf(VOID),
};
export const MAP: TypeFamily = { name: 'a MAP', accepts: ({ kind }) => kind === 'map' };
export const ANY_TIMESTAMP: TypeFamily = { name: 'a TIMESTAMP', accepts: isTimestamp, otherwise: TIMESTAMP };

/** The first of `types`, or another of them. */
export function either(otherwise: Type, ...others: Type[]): TypeFamily {
  const kinds = [otherwise, ...others].map(({ kind }) => kind);
  return { name: kinds.join(' or ').toUpperCase(), accepts: ({ kind }) => kinds.includes(kind), otherwise };
}

export const TEXT_OR_BYTES = either(STRING, { kind: 'binary' });
export const INT_OR_LONG = either(INT, { kind: 'long' });

/** A result of the first argument's type. */
export const firstType = (...args: Expr[]): Type => present(args[0]).type;
export const widenAll = (binder: Binder, args: Expr[]): Expr[] => binder.widen(args);

export const infix =
  (operator: string): Label =>
  ([left, right]) =>
    `(${left} ${operator} ${right})`;
export const named =
  (name: string): Label =>
  (args) =>
    `${name}(${args.join(', ')})`;

/** Spark shouts the names of some functions, but not of their aliases. */
export const shouted =
  (main: string): Label =>
  (args, { name }) =>
    `${name === main ? name.toUpperCase() : name}(${args.join(', ')})`;

/** DuckDB's function of that name, which agrees with Spark's. */
export const native =
  (name: string): Template =>
  (_, ...args) =>
    `${name}(${args.join(', ')})`;
export const viaJs =
  (run: JsFunction): Template =>
  (q) =>
    q.js(run);

/** All of a call's arguments as one, for a JavaScript function that must see their NULLs. */
export function asOneStruct(q: Lowering, args: readonly string[]): TypedSql {
  const type = structOf(q.args.map((arg, i) => field(`f${i}`, arg.type)));
  return [`struct_pack(${args.map((arg, i) => `f${i} := ${arg}`).join(', ')})`, type];
}

/** `body`, or NULL if one of `values` is. */
export function strict(values: readonly string[], body: string): string {
  return `CASE WHEN ${values.map((value) => `${value} IS NOT NULL`).join(' AND ')} THEN ${body} END`;
}

/** The low bits of a wider integer, as Java's narrowing keeps them. */
export function wrapped(sql: string, kind: IntegralKind): string {
  const half = 1n << BigInt(INTEGER_BITS[kind] - 1);
  return `(xor((${sql}) & ${2n * half - 1n}, ${half}) - ${half})`;
}

/** An integer type in which one operation on two values of `kind` cannot overflow. */
export const roomy = (sql: string, kind: IntegralKind): string =>
  `CAST(${sql} AS ${kind === 'long' ? 'HUGEINT' : 'BIGINT'})`;

export function asDecimal(type: Type): Decimal {
  if (type.kind !== 'decimal') throw internalError(`A ${type.kind} stands where a decimal should.`);
  return type;
}

export function requireText(expr: Expr | undefined, what: string): string {
  const value = constantText(expr);
  if (value === undefined) throw unsupported(`anything but a string literal as ${what}`);
  return value;
}

export function requireInteger(expr: Expr | undefined, what: string): number {
  const value = constantInteger(expr);
  if (value === undefined) throw unsupported(`anything but an integer literal as ${what}`);
  return value;
}

export const ANSI_HINT = 'or set spark.sql.ansi.enabled to false.';
