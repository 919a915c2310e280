import { asKey, type Expression, type Frame, type JoinType, type Ordering, type Relation } from '../plan/unresolved.js';
import { parseColumnName, parseExpressionText } from '../sql/parser.js';
import { AnalysisException, at, invalidArgument } from '../types/errors.js';
import { captureOrigin } from '../types/origin.js';
import { DataFrameActions, wholeNumber } from './actions.js';
import { knownOptions, requireText } from './arguments.js';
import {
  Column,
  expressionsOf,
  flatten,
  toColumn,
  valueExpression,
  type ColumnOrName,
  type Several,
} from './column.js';
import { GroupedData, type Aggregates } from './grouped-data.js';
import { refuseLacking } from './lacking.js';
import { isRecord } from './rows/from-user.js';
import { DataFrameWriter } from './writer.js';

export type JoinHow =
  | 'inner'
  | 'cross'
  | 'outer'
  | 'full'
  | 'fullouter'
  | 'full_outer'
  | 'left'
  | 'leftouter'
  | 'left_outer'
  | 'right'
  | 'rightouter'
  | 'right_outer'
  | 'semi'
  | 'leftsemi'
  | 'left_semi'
  | 'anti'
  | 'leftanti'
  | 'left_anti';

export interface SortOptions {
  readonly ascending?: boolean | readonly boolean[];
}

type SortKeys = Several<ColumnOrName> | readonly [...Several<ColumnOrName>, SortOptions];

const JOIN_TYPES: readonly JoinType[] = ['inner', 'cross', 'full', 'left', 'right', 'semi', 'anti'];
const MAX_PARTITIONS = 100_000;

function joinType(how: string): JoinType {
  const name = String(how)
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/^outer$/, 'full')
    .replace(/^(full|left|right)outer$|^left(semi|anti)$/, '$1$2');
  const type = JOIN_TYPES.find((each) => each === name);
  if (type) return type;
  throw new AnalysisException(
    'UNSUPPORTED_JOIN_TYPE',
    `'${how}' is not a kind of join. Use one of ${JOIN_TYPES.join(', ')}.`,
  );
}

export const partitionCount = (count: number): number =>
  wholeNumber(count, 'The number of partitions', 1, MAX_PARTITIONS);
const parsed = (text: string): Expression =>
  at(captureOrigin(), () => parseExpressionText(requireText(text, 'A SQL expression')));
const nameFrom = (name: string): string => requireText(name, 'A name');

function requireColumn(value: Column, method: string): Expression {
  if (value instanceof Column) return valueExpression(value);
  throw invalidArgument(
    `${method} needs a Column, not ${typeof value === 'string' ? `'${String(value)}'` : `a ${typeof value}`}. Use F.col, F.lit or F.expr.`,
  );
}

function frameOf(other: DataFrame): Frame {
  if (other instanceof DataFrame) return other.frame;
  throw invalidArgument('A DataFrame is needed here.');
}

/** A table that is computed when an action asks for it. Each transformation gives a new one, and runs nothing. */
export class DataFrame extends DataFrameActions {
  static {
    refuseLacking(this.prototype, 'DataFrame');
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(this);
  }

  /** @internal */
  derive(relation: Relation): DataFrame {
    return new DataFrame(this.sparkSession, relation);
  }

  /** This DataFrame's column, which a join can tell from another's of the same name: PySpark's `df['a']`. */
  col(name: string): Column {
    return toColumn(name, this.frame);
  }

  select(...columns: Several<ColumnOrName>): DataFrame {
    return this.derive({ kind: 'select', input: this.frame, items: expressionsOf(columns) });
  }

  /** Selects SQL expressions. */
  selectExpr(...expressions: Several<string>): DataFrame {
    return this.derive({ kind: 'select', input: this.frame, items: flatten(expressions).map(parsed) });
  }

  /** Keeps the rows that meet a condition, given as a Column or as SQL. */
  filter(condition: Column | string): DataFrame {
    return this.derive({
      kind: 'filter',
      input: this.frame,
      condition: typeof condition === 'string' ? parsed(condition) : requireColumn(condition, 'filter'),
    });
  }

  /** The same as `filter`. */
  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn(name: string, column: Column): DataFrame {
    return this.derive({
      kind: 'withColumns',
      input: this.frame,
      columns: [[nameFrom(name), requireColumn(column, 'withColumn')]],
    });
  }

  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return this.derive({
      kind: 'withColumns',
      input: this.frame,
      columns: Object.entries(columns).map(([name, column]) => [name, requireColumn(column, 'withColumns')]),
    });
  }

  /** Does nothing if there is no such column. */
  withColumnRenamed(existing: string, name: string): DataFrame {
    return this.withColumnsRenamed({ [nameFrom(existing)]: name });
  }

  withColumnsRenamed(names: Readonly<Record<string, string>>): DataFrame {
    return this.derive({
      kind: 'rename',
      input: this.frame,
      renames: Object.entries(names).map(([from, to]) => [from, nameFrom(to)]),
    });
  }

  /** Gives every column a new name. */
  toDF(...names: Several<string>): DataFrame {
    return this.derive({ kind: 'nameColumns', input: this.frame, names: flatten(names).map(nameFrom) });
  }

  /** Passes over a column that is not there. */
  drop(...columns: Several<ColumnOrName>): DataFrame {
    return this.derive({
      kind: 'drop',
      input: this.frame,
      columns: flatten(columns).map((column) => (typeof column === 'string' ? column : requireColumn(column, 'drop'))),
    });
  }

  /** Lets the columns be named as `name.column`. */
  alias(name: string): DataFrame {
    return this.derive({ kind: 'alias', input: this.frame, name: nameFrom(name) });
  }

  groupBy(...columns: Several<ColumnOrName>): GroupedData {
    return new GroupedData(this, expressionsOf(columns));
  }
  /** The same as `groupBy`. */
  groupby(...columns: Several<ColumnOrName>): GroupedData {
    return this.groupBy(...columns);
  }
  /** Aggregates all rows as one group. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** `on` is a condition, or the names of columns that both sides have; those then appear once. */
  join(
    other: DataFrame,
    on?: ColumnOrName | readonly string[] | readonly Column[] | null,
    how: JoinHow | { readonly how: JoinHow } = 'inner',
  ): DataFrame {
    if (isRecord(on) && !(on instanceof Column))
      throw invalidArgument("join takes its keys, then its kind: df.join(other, ['id'], 'left').");
    const join = {
      kind: 'join',
      inputs: [this.frame, frameOf(other)],
      how: joinType(typeof how === 'object' ? knownOptions(how, 'join', ['how']).how : how),
    } as const;
    const keys = [on ?? []].flat() as ColumnOrName[];
    if (keys.every((key) => typeof key === 'string'))
      return this.derive(keys.length === 0 ? join : { ...join, using: keys });
    return this.derive({
      ...join,
      on: keys.map((key) => new Column(requireColumn(key as Column, 'join'))).reduce((all, key) => all.and(key))
        .expression,
    });
  }

  crossJoin(other: DataFrame): DataFrame {
    return this.join(other, null, 'cross');
  }

  /** The rows of both, repeats included. Columns are matched by position. */
  union(other: DataFrame): DataFrame {
    return this.derive({ kind: 'union', inputs: [this.frame, frameOf(other)] });
  }
  /** The same as `union`. */
  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  /** The rows of both, with columns matched by name. */
  unionByName(other: DataFrame, options: boolean | { readonly allowMissingColumns?: boolean } = {}): DataFrame {
    const allowMissing =
      typeof options === 'object'
        ? knownOptions(options, 'unionByName', ['allowMissingColumns']).allowMissingColumns
        : options;
    return this.derive({
      kind: 'union',
      inputs: [this.frame, frameOf(other)],
      byName: allowMissing ? 'allowMissing' : 'exactly',
    });
  }

  distinct(): DataFrame {
    return this.derive({ kind: 'distinct', input: this.frame });
  }

  /** Keeps one row for each value of the given columns, or of all. */
  dropDuplicates(...subset: Several<string>): DataFrame {
    return subset.length === 0
      ? this.distinct()
      : this.derive({ kind: 'distinct', input: this.frame, columns: flatten(subset).map(nameFrom) });
  }

  /** The same as `dropDuplicates`. */
  drop_duplicates(...subset: Several<string>): DataFrame {
    return this.dropDuplicates(...subset);
  }

  orderBy(...columns: SortKeys): DataFrame {
    const last = columns.at(-1);
    const options =
      isRecord(last) && !(last instanceof Column)
        ? knownOptions(last as SortOptions, 'orderBy', ['ascending'])
        : undefined;
    const keys = flatten(columns.slice(0, options ? -1 : undefined) as Several<ColumnOrName>).map((column) =>
      toColumn(column),
    );
    const given = options?.ascending ?? true;
    if (keys.length === 0 || (typeof given === 'object' && given.length !== keys.length))
      throw invalidArgument('orderBy needs one or more columns, and as many values of ascending.');
    const order = keys.map(({ expression, direction }, i): Ordering => {
      const ascending = Boolean(typeof given === 'object' ? given[i] : given);
      return { expression: asKey(expression), ...((ascending && direction) || { ascending, nullsFirst: ascending }) };
    });
    return this.derive({ kind: 'sort', input: this.frame, order });
  }

  /** The same as `orderBy`. */
  sort(...columns: SortKeys): DataFrame {
    return this.orderBy(...columns);
  }

  limit(count: number): DataFrame {
    return this.derive(this.limited(count));
  }

  /** Skips the first rows. */
  offset(count: number): DataFrame {
    return this.derive({
      kind: 'limit',
      input: this.frame,
      offset: valueExpression(wholeNumber(count, 'The offset', 0)),
    });
  }

  /** Shuffles the rows into a number of partitions: evenly, or by the hash of the given columns. */
  repartition(count: number | ColumnOrName | readonly ColumnOrName[], ...columns: Several<ColumnOrName>): DataFrame {
    if (typeof count !== 'number')
      return this.derive({ kind: 'repartition', input: this.frame, by: expressionsOf([count, ...columns]) });
    return this.derive({
      kind: 'repartition',
      input: this.frame,
      partitions: partitionCount(count),
      by: expressionsOf(columns),
    });
  }

  /** Merges partitions, down to `count`, without a shuffle. */
  coalesce(count: number): DataFrame {
    return this.derive({ kind: 'coalesce', input: this.frame, partitions: partitionCount(count) });
  }

  /** Calls `step` on this DataFrame, so that your own steps chain like the built-in ones. */
  transform<Args extends unknown[]>(step: (data: DataFrame, ...args: Args) => DataFrame, ...args: Args): DataFrame {
    return step(this, ...args);
  }

  /** Names this DataFrame for `spark.sql`. */
  createOrReplaceTempView(name: string): void {
    this.addView(name, true);
  }
  /** The same, but an error if the name is taken. */
  createTempView(name: string): void {
    this.addView(name, false);
  }
  /** The older name of `createOrReplaceTempView`. */
  registerTempTable(name: string): void {
    this.addView(name, true);
  }

  private addView(name: string, replace: boolean): void {
    const [only, ...others] = parseColumnName(nameFrom(name));
    if (!only || others.length > 0)
      throw new AnalysisException(
        'INVALID_TEMP_VIEW_NAME',
        `'${name}' cannot name a temporary view. Use a name of one part.`,
      );
    this.sparkSession.state.addView(only, { frame: this.frame, bound: true }, replace);
  }
}
