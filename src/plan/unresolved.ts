// Plans as users write them. SQL text and DataFrame calls both end here, and meet in one analyzer.
import type { Config } from '../types/config.js';
import type { Field, Type } from '../types/data-type.js';
import type { Origin } from '../types/origin.js';
import type { Datum } from '../types/values/value.js';

interface Placed {
  readonly origin?: Origin;
}

export type Expression = Placed &
  (
    | { readonly kind: 'literal'; readonly value: Datum; readonly type: Type }
    /** `TIMESTAMP '...'`, whose value depends on the session's zone. */
    | { readonly kind: 'timestamp'; readonly text: string }
    /** With a `frame`, the column of that DataFrame: `df.col('a')`. */
    | { readonly kind: 'column'; readonly parts: readonly string[]; readonly frame?: Frame }
    | { readonly kind: 'star'; readonly parts: readonly string[]; readonly frame?: Frame }
    /** A function of each numeric column: `groupBy(...).sum()`. */
    | { readonly kind: 'eachNumber'; readonly name: string }
    /** `GROUP BY 2`, `ORDER BY 1`. */
    | { readonly kind: 'ordinal'; readonly position: number }
    | {
        readonly kind: 'function';
        readonly name: string;
        readonly args: readonly Expression[];
        readonly distinct?: boolean;
        readonly filter?: Expression;
      }
    | {
        readonly kind: 'cast';
        readonly child: Expression;
        readonly type: Type;
        readonly try?: boolean;
        readonly asFunction?: boolean;
        /** `column.cast(...)`, which keeps a column's name through any number of casts. */
        readonly asMethod?: boolean;
      }
    | { readonly kind: 'alias'; readonly child: Expression; readonly name: string }
    /** `a[key]` or `a.key`. */
    | { readonly kind: 'extract'; readonly child: Expression; readonly key: Expression }
  );

export interface Ordering {
  readonly expression: Expression;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export type JoinType = 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** Keys are in lower case. */
export type Options = Readonly<Record<string, string>>;

export interface Read extends Placed {
  readonly kind: 'read';
  readonly format: string;
  readonly paths: readonly string[];
  readonly options: Options;
  readonly schema?: readonly Field[];
}

/** One DataFrame. All inside it, down to the next frame, is analyzed under the settings of the moment it was made. */
export interface Frame extends Placed {
  readonly kind: 'frame';
  readonly input: Relation;
  readonly config: Config;
}

interface Over<Kind extends string> {
  readonly kind: Kind;
  readonly input: Relation;
}

export type Relation = Placed &
  (
    | Frame
    | Read
    /** A view or a CTE. Names are bound when the SQL is given, so the analyzer meets only those that are none of `known`. */
    | { readonly kind: 'table'; readonly parts: readonly string[]; readonly known?: readonly string[] }
    | { readonly kind: 'local'; readonly fields: readonly Field[]; readonly rows: readonly (readonly Datum[])[] }
    | { readonly kind: 'values'; readonly rows: readonly (readonly Expression[])[] }
    | {
        readonly kind: 'range';
        readonly start: string;
        readonly end: string;
        readonly step: string;
        readonly partitions?: number;
      }
    | {
        readonly kind: 'join';
        readonly inputs: readonly [Relation, Relation];
        readonly how: JoinType;
        readonly on?: Expression;
        readonly using?: readonly string[] | 'natural';
      }
    | { readonly kind: 'union'; readonly inputs: readonly Relation[]; readonly byName?: 'exactly' | 'allowMissing' }
    /** A view made in SQL: its query now, and its query when the view was made. */
    | {
        readonly kind: 'view';
        readonly name: string;
        readonly inputs: readonly [current: Relation, original: Relation];
      }
    | (Over<'with'> & { readonly ctes: readonly { readonly name: string; readonly query: Relation }[] })
    | (Over<'select'> & { readonly items: readonly Expression[] })
    | (Over<'aggregate'> & { readonly groups: readonly Expression[] | 'all'; readonly items: readonly Expression[] })
    | (Over<'filter'> & { readonly condition: Expression; readonly having?: boolean })
    | (Over<'sort'> & { readonly order: readonly Ordering[] })
    | (Over<'limit'> & { readonly limit?: Expression; readonly offset?: Expression })
    | (Over<'distinct'> & { readonly columns?: readonly string[] })
    | (Over<'alias'> & { readonly name: string })
    | (Over<'nameColumns'> & { readonly names: readonly string[] })
    | (Over<'withColumns'> & { readonly columns: readonly (readonly [name: string, value: Expression])[] })
    | (Over<'rename'> & { readonly renames: readonly (readonly [from: string, to: string])[] })
    | (Over<'drop'> & { readonly columns: readonly (string | Expression)[] })
    | (Over<'repartition'> & { readonly partitions?: number; readonly by: readonly Expression[] })
    | (Over<'coalesce'> & { readonly partitions: number })
    | Over<'broadcast'>
  );

export type RelationOf<Kind extends Relation['kind']> = Extract<Relation, { kind: Kind }>;
export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export function inputsOf(relation: Relation): readonly Relation[] {
  return 'input' in relation ? [relation.input] : 'inputs' in relation ? relation.inputs : [];
}

/** As a key of GROUP BY or ORDER BY, a plain integer is a position in the select list. */
export function asKey(key: Expression): Expression {
  return key.kind === 'literal' && key.type.kind === 'integer' ? { kind: 'ordinal', position: Number(key.value) } : key;
}

export const ONE_ROW: Relation = { kind: 'local', fields: [], rows: [[]] };
