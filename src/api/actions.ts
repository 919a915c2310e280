import { inspect } from 'node:util';

import type { Table } from 'apache-arrow';

import type { Query } from '../plan/analyzer/analyzer.js';
import { explainPlan, explainStages } from '../plan/explain.js';
import type { Frame, Relation } from '../plan/unresolved.js';
import { getSetting, type Config } from '../types/config.js';
import { INT, structOf, type Field } from '../types/data-type.js';
import type { Zone } from '../types/datetime/time-zone.js';
import { invalidArgument } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import { simpleString, treeString } from '../types/type-text.js';
import { rowToJson } from '../types/values/json.js';
import type { Value } from '../types/values/value.js';
import { knownOptions } from './arguments.js';
import { invoke } from './column.js';
import { toStructType, type StructType } from './data-types.js';
import { tableText } from './rows/table-text.js';
import { rowMaker, type Row } from './rows/to-user.js';
import type { SparkSession } from './session.js';

export interface ShowOptions {
  readonly n?: number;
  /** `true` cuts cells at 20 characters, and a number at that many. */
  readonly truncate?: boolean | number;
  /** One line for each value. */
  readonly vertical?: boolean;
}

/** A DataFrame's rows as JSON texts, computed when they are asked for. */
export interface JsonRows {
  collect(): Promise<string[]>;
  take(count: number): Promise<string[]>;
  first(): Promise<string | undefined>;
  count(): Promise<number>;
}

export interface Fetched {
  readonly fields: readonly Field[];
  readonly rows: readonly (readonly Value[])[];
  readonly zone: Zone;
}

const MAX_INT = 2 ** 31 - 1;

export function wholeNumber(value: number, what: string, least: number, most = MAX_INT): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalidArgument(`${what} must be a whole number from ${least} to ${most}, and is ${String(value)}.`);
}

/** The methods of a DataFrame that touch data or need a schema. Each returns a promise. */
export abstract class DataFrameActions {
  readonly sparkSession: SparkSession;
  /** @internal */
  readonly frame: Frame;

  /** @internal */
  constructor(session: SparkSession, relation: Relation) {
    this.sparkSession = session;
    this.frame = session.state.frame(relation);
  }

  schema(): Promise<StructType> {
    return this.act(({ columns }) => toStructType(columns));
  }
  columns(): Promise<string[]> {
    return this.act(({ columns }) => columns.map(({ name }) => name));
  }
  /** The name and the type of each column. */
  dtypes(): Promise<[string, string][]> {
    return this.act(({ columns }) => columns.map(({ name, type }) => [name, simpleString(type)]));
  }

  async printSchema(level?: number): Promise<void> {
    console.log('%s', await this.act(({ columns }) => treeString(structOf(columns), level)));
  }

  /** Prints the stages that would run; with `true` or `'extended'`, the optimized plan too. */
  async explain(mode: boolean | 'simple' | 'extended' | 'formatted' = false): Promise<void> {
    if (![true, false, 'simple', 'extended', 'formatted'].includes(mode))
      throw invalidArgument("explain takes true, 'simple', 'extended' or 'formatted'.");
    const { engine } = this.sparkSession.state;
    const lines = await this.act(async (query, config) => {
      const plan = await engine.optimize(query, config);
      const logical =
        mode === true || mode === 'extended' ? ['== Optimized Logical Plan ==', ...explainPlan(plan), ''] : [];
      return [...logical, '== Physical Plan ==', ...explainStages(engine.stages(plan, config)), ''];
    });
    console.log('%s', lines.join('\n'));
  }

  /** All rows, as plain objects. `R` is a promise of yours about their shape, and is not checked. */
  collect<R = Row>(): Promise<R[]> {
    return this.objects<R>();
  }
  /** The first rows. */
  async take<R = Row>(count: number): Promise<R[]> {
    return this.objects<R>(this.limited(count));
  }

  /** The first row, if there is one; with a count, the same as `take`. */
  head<R = Row>(): Promise<R | undefined>;
  head<R = Row>(count: number): Promise<R[]>;
  head<R>(count?: number): Promise<R | R[] | undefined> {
    return count === undefined ? this.first<R>() : this.take<R>(count);
  }

  async first<R = Row>(): Promise<R | undefined> {
    return (await this.take<R>(1))[0];
  }
  async isEmpty(): Promise<boolean> {
    return (await this.take(1)).length === 0;
  }

  async count(): Promise<number> {
    return Number(
      (await this.fetch({ kind: 'select', input: this.frame, items: [invoke('count', 1).expression] })).rows[0]?.[0],
    );
  }

  /** Prints the first rows as a table. */
  show(options?: ShowOptions): Promise<void>;
  show(n: number, options?: Omit<ShowOptions, 'n'>): Promise<void>;
  show(n: number, truncate: boolean | number, vertical?: boolean): Promise<void>;
  async show(...args: (ShowOptions | number | boolean | undefined)[]): Promise<void> {
    const positional = Object.fromEntries(
      ['n', 'truncate', 'vertical'].map((name, i) => [name, typeof args[i] === 'object' ? undefined : args[i]]),
    );
    const {
      n = 20,
      truncate = true,
      vertical = false,
    } = knownOptions({ ...positional, ...args.find((arg) => typeof arg === 'object') } as ShowOptions, 'show', [
      'n',
      'truncate',
      'vertical',
    ]);
    const width = typeof truncate === 'boolean' ? Number(truncate) * 20 : wholeNumber(truncate, 'truncate', 0);
    const { fields, rows, zone } = await this.fetch(
      this.limited(Math.min(wholeNumber(n, 'The number of rows', 0) + 1, MAX_INT)),
    );
    console.log('%s', tableText(fields, rows, n, { truncate: width, vertical, zone }));
  }

  /** Lazy, as in Spark: `await df.toJSON().collect()` gives a JSON text for each row. */
  toJSON(): JsonRows {
    const texts = async (relation?: Relation): Promise<string[]> => {
      const { fields, rows, zone } = await this.fetch(relation);
      return rows.map((row) => rowToJson(row, fields, zone));
    };
    return {
      collect: () => texts(),
      take: async (count) => texts(this.limited(count)),
      first: async () => (await texts(this.limited(1)))[0],
      count: () => this.count(),
    };
  }

  /** All rows as an `apache-arrow` table. Timestamps keep their microseconds. */
  toArrow(): Promise<Table> {
    return this.act(async (query, config) => {
      const [{ toArrowTable }, batches] = await Promise.all([
        import('./rows/to-arrow.js'),
        this.sparkSession.state.engine.collect(query, config),
      ]);
      return toArrowTable(query.columns, batches);
    });
  }

  /** @internal */
  [inspect.custom](): string {
    return 'DataFrame (to see its rows: await df.show())';
  }

  /** @internal */
  fetch(relation?: Relation): Promise<Fetched> {
    const { engine } = this.sparkSession.state;
    return this.act(
      async (query, config) => ({
        fields: query.columns,
        rows: await engine.rows(query, config),
        zone: getSetting(config, SETTINGS.timeZone),
      }),
      relation,
    );
  }

  /** @internal */
  protected limited(count: number): Relation {
    return {
      kind: 'limit',
      input: this.frame,
      limit: { kind: 'literal', value: wholeNumber(count, 'The number of rows', 0), type: INT },
    };
  }

  private async objects<R>(relation?: Relation): Promise<R[]> {
    const { fields, rows } = await this.fetch(relation);
    return rows.map(rowMaker(fields)) as R[];
  }

  private act<T>(action: (query: Query, config: Config) => Promise<T> | T, relation?: Relation): Promise<T> {
    const { state } = this.sparkSession;
    return state.act(relation ? state.frame(relation) : this.frame, action);
  }
}
