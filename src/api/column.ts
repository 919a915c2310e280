import { inspect } from 'node:util';

import type { Expression, Frame, Ordering } from '../plan/unresolved.js';
import { parseColumnName } from '../sql/parser.js';
import { invalidArgument } from '../types/errors.js';
import { captureOrigin } from '../types/origin.js';
import { typeFrom, type DataType } from './data-types.js';
import { refuseLacking } from './lacking.js';
import { literalOf, type LiteralValue } from './rows/from-user.js';

/** Where a column is expected, a string is its name. */
export type ColumnOrName = Column | string;

/** Where a value is expected, a string is text. */
export type ColumnOrValue = Column | LiteralValue;

/** An expression over a DataFrame's columns. Operators are methods: `F.col('a').plus(1).gt(5)`. */
export class Column {
  static {
    refuseLacking(this.prototype, 'Column');
  }

  /** @internal */
  constructor(
    /** @internal */
    readonly expression: Expression,
    /** @internal */
    readonly direction?: Omit<Ordering, 'expression'>,
  ) {}

  /** `a + b`. */
  plus(other: ColumnOrValue): Column {
    return invoke('+', this, other);
  }
  /** `a - b`. */
  minus(other: ColumnOrValue): Column {
    return invoke('-', this, other);
  }
  /** `a * b`. */
  multiply(other: ColumnOrValue): Column {
    return invoke('*', this, other);
  }
  /** `a / b`, which gives a fraction even of integers. */
  divide(other: ColumnOrValue): Column {
    return invoke('/', this, other);
  }
  /** `a % b`. */
  mod(other: ColumnOrValue): Column {
    return invoke('%', this, other);
  }
  /** `a = b`. */
  eq(other: ColumnOrValue): Column {
    return invoke('=', this, other);
  }
  /** The same as `eq`. */
  equalTo(other: ColumnOrValue): Column {
    return this.eq(other);
  }
  /** `a != b`. */
  neq(other: ColumnOrValue): Column {
    return this.eq(other).not();
  }
  /** The same as `neq`. */
  notEqual(other: ColumnOrValue): Column {
    return this.neq(other);
  }
  /** `a <=> b`: NULL equals NULL. */
  eqNullSafe(other: ColumnOrValue): Column {
    return invoke('<=>', this, other);
  }
  /** `a > b`. */
  gt(other: ColumnOrValue): Column {
    return invoke('>', this, other);
  }
  /** `a >= b`. */
  geq(other: ColumnOrValue): Column {
    return invoke('>=', this, other);
  }
  /** The same as `geq`. */
  gte(other: ColumnOrValue): Column {
    return this.geq(other);
  }
  /** `a < b`. */
  lt(other: ColumnOrValue): Column {
    return invoke('<', this, other);
  }
  /** `a <= b`. */
  leq(other: ColumnOrValue): Column {
    return invoke('<=', this, other);
  }
  /** The same as `leq`. */
  lte(other: ColumnOrValue): Column {
    return this.leq(other);
  }
  and(other: ColumnOrValue): Column {
    return invoke('and', this, other);
  }
  or(other: ColumnOrValue): Column {
    return invoke('or', this, other);
  }
  not(): Column {
    return invoke('not', this);
  }
  bitwiseAND(other: ColumnOrValue): Column {
    return invoke('&', this, other);
  }
  bitwiseOR(other: ColumnOrValue): Column {
    return invoke('|', this, other);
  }
  bitwiseXOR(other: ColumnOrValue): Column {
    return invoke('^', this, other);
  }
  isNull(): Column {
    return invoke('isnull', this);
  }
  isNotNull(): Column {
    return invoke('isnotnull', this);
  }
  isNaN(): Column {
    return invoke('isnan', this);
  }
  /** Both bounds are included. */
  between(low: ColumnOrValue, high: ColumnOrValue): Column {
    return this.geq(low).and(this.leq(high));
  }
  like(pattern: string): Column {
    return invoke('like', this, pattern);
  }
  ilike(pattern: string): Column {
    return invoke('ilike', this, pattern);
  }
  /** Whether a Java regular expression matches somewhere. */
  rlike(pattern: string): Column {
    return invoke('rlike', this, pattern);
  }
  contains(other: ColumnOrValue): Column {
    return invoke('contains', this, other);
  }
  startswith(other: ColumnOrValue): Column {
    return invoke('startswith', this, other);
  }
  endswith(other: ColumnOrValue): Column {
    return invoke('endswith', this, other);
  }
  /** The first position is 1. */
  substr(start: Column | number, length: Column | number): Column {
    return invoke('substr', this, start, length);
  }

  isin(...values: readonly ColumnOrValue[]): Column {
    const [only] = values;
    return invokeWith('in', [
      this,
      ...(values.length === 1 && Array.isArray(only) ? (only as ColumnOrValue[]) : values),
    ]);
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(key: ColumnOrValue): Column {
    return new Column({
      kind: 'extract',
      child: valueExpression(this),
      key: valueExpression(key),
      origin: captureOrigin(),
    });
  }

  getField(name: string): Column {
    return this.getItem(name);
  }

  alias(name: string): Column {
    if (typeof name !== 'string') throw invalidArgument('An alias must be a string.');
    return new Column({ kind: 'alias', child: valueExpression(this), name });
  }

  /** The same as `alias`. */
  as(name: string): Column {
    return this.alias(name);
  }

  cast(type: DataType | string): Column {
    return new Column({
      kind: 'cast',
      child: valueExpression(this),
      type: typeFrom(type),
      asMethod: true,
      origin: captureOrigin(),
    });
  }

  /** The same as `cast`. */
  astype(type: DataType | string): Column {
    return this.cast(type);
  }

  /** NULL where `cast` would raise. */
  try_cast(type: DataType | string): Column {
    return new Column({
      kind: 'cast',
      child: valueExpression(this),
      type: typeFrom(type),
      try: true,
      asMethod: true,
      origin: captureOrigin(),
    });
  }

  asc(): Column {
    return this.asc_nulls_first();
  }
  desc(): Column {
    return this.desc_nulls_last();
  }
  asc_nulls_first(): Column {
    return new Column(this.expression, { ascending: true, nullsFirst: true });
  }
  asc_nulls_last(): Column {
    return new Column(this.expression, { ascending: true, nullsFirst: false });
  }
  desc_nulls_first(): Column {
    return new Column(this.expression, { ascending: false, nullsFirst: true });
  }
  desc_nulls_last(): Column {
    return new Column(this.expression, { ascending: false, nullsFirst: false });
  }

  /** One more branch of `F.when`. */
  when(condition: Column, value: ColumnOrValue): Column {
    return this.withBranch('when', [condition, value]);
  }
  /** The value where no branch of `F.when` holds. */
  otherwise(value: ColumnOrValue): Column {
    return this.withBranch('otherwise', [value]);
  }

  /** `column > 1` would silently compare two objects. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return '[Column]';
    throw invalidArgument("JavaScript's operators do not work on a Column. Use its methods, such as gt, plus and eq.");
  }

  /** @internal */
  [inspect.custom](): string {
    return 'Column';
  }

  private withBranch(method: string, more: readonly ColumnOrValue[]): Column {
    const { expression } = this;
    if (expression.kind !== 'function' || expression.name !== 'when' || expression.args.length % 2 === 1) {
      throw invalidArgument(`${method} can only follow F.when, and nothing can follow otherwise.`);
    }
    return new Column({ ...expression, args: [...expression.args, ...more.map(valueExpression)] });
  }
}

export function valueExpression(value: ColumnOrValue): Expression {
  if (value instanceof Column) {
    if (value.direction) throw invalidArgument('A Column with asc or desc can only be a key of orderBy.');
    return value.expression;
  }
  return Array.isArray(value) ? invokeWith('array', value as ColumnOrValue[]).expression : literalOf(value);
}

function invokeWith(name: string, args: readonly ColumnOrValue[], distinct = false): Column {
  return new Column({ kind: 'function', name, args: args.map(valueExpression), distinct, origin: captureOrigin() });
}

export const invoke = (name: string, ...args: readonly ColumnOrValue[]): Column => invokeWith(name, args);
export const invokeDistinct = (name: string, args: readonly ColumnOrValue[]): Column => invokeWith(name, args, true);

/** With a `frame`, the column of that DataFrame. */
export function toColumn(column: ColumnOrName, frame?: Frame): Column {
  if (column instanceof Column) return column;
  if (typeof column !== 'string')
    throw invalidArgument(
      `A Column or a column's name is needed, not ${(column as unknown) instanceof Promise ? 'a promise: await it first' : `${String(column)}. For a constant, use F.lit`}.`,
    );
  const place = { origin: captureOrigin(), ...(frame ? { frame } : {}) };
  if (column === '*' || column.endsWith('.*'))
    return new Column({ kind: 'star', parts: column === '*' ? [] : parseColumnName(column.slice(0, -2)), ...place });
  return new Column({ kind: 'column', parts: parseColumnName(column), ...place });
}

/** Columns may be given one by one, or as an array. */
export type Several<T> = readonly (T | readonly T[])[];

export const flatten = <T>(items: Several<T>): T[] => items.flat() as T[];
export const expressionsOf = (columns: Several<ColumnOrName>): Expression[] =>
  flatten(columns).map((column) => valueExpression(toColumn(column)));
