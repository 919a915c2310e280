import type { Expression } from '../plan/unresolved.js';
import { invalidArgument } from '../types/errors.js';
import { Column, expressionsOf, flatten, invoke, toColumn, type Several } from './column.js';
import type { DataFrame } from './data-frame.js';
import { refuseLacking } from './lacking.js';

/** Aggregates as Columns, or as an object from a column's name to a function's: `{ fare: 'sum' }`. */
export type Aggregates = Several<Column | Readonly<Record<string, string>>>;

const SYNONYMS = new Map(Object.entries({ mean: 'avg', average: 'avg', std: 'stddev', size: 'count' }));

/** Unlike a selected column, a key loses its name in a second cast. */
const asGroup = (key: Expression): Expression => (key.kind === 'cast' ? { ...key, asMethod: false } : key);

function toColumns(aggregates: Aggregates): Column[] {
  return flatten(aggregates).flatMap((item) => {
    if (item instanceof Column) return [item];
    if (typeof item !== 'object')
      throw invalidArgument("agg takes Columns, such as F.sum('fare'), or an object such as { fare: 'sum' }.");
    return Object.entries(item).map(([column, name]) =>
      invoke(SYNONYMS.get(name.toLowerCase()) ?? name, toColumn(column)),
    );
  });
}

/** `df.groupBy(...)`. The result has the keys, then the aggregates. */
export class GroupedData {
  static {
    refuseLacking(this.prototype, 'GroupedData');
  }

  /** @internal */
  constructor(
    private readonly data: DataFrame,
    private readonly groups: readonly Expression[],
  ) {}

  agg(...aggregates: Aggregates): DataFrame {
    const items = [...this.groups.map(asGroup), ...expressionsOf(toColumns(aggregates))];
    return this.data.derive({ kind: 'aggregate', input: this.data.frame, groups: this.groups, items });
  }

  count(): DataFrame {
    return this.agg(invoke('count', 1).alias('count'));
  }
  /** With no names, of every numeric column. So too `avg`, `min` and `max`. */
  sum(...columns: Several<string>): DataFrame {
    return this.each('sum', columns);
  }
  avg(...columns: Several<string>): DataFrame {
    return this.each('avg', columns);
  }
  mean(...columns: Several<string>): DataFrame {
    return this.each('avg', columns);
  }
  min(...columns: Several<string>): DataFrame {
    return this.each('min', columns);
  }
  max(...columns: Several<string>): DataFrame {
    return this.each('max', columns);
  }

  private each(name: string, columns: Several<string>): DataFrame {
    const names = flatten(columns);
    if (names.length > 0) return this.agg(names.map((column) => invoke(name, toColumn(column))));
    return this.agg(new Column({ kind: 'eachNumber', name }));
  }
}
