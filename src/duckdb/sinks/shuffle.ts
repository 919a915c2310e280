import type { Plan, SortKey } from '../../plan/plan.js';
import type { Partitioning } from '../../plan/stages/stage.js';
import { printExpression } from '../print-expression.js';
import { printPlan, sortTerms, type Inputs } from '../print-plan.js';
import { quoteText } from '../quoting.js';
import { Statement, type Sql } from '../statement.js';

/** The column by which DuckDB shares rows out among folders. */
export const BUCKET = 'bucket';

/** Bytes that compare as the keys do. Without the empty string at the end, DuckDB would make short keys a number. */
const sortKey = (statement: Statement, keys: readonly SortKey[]): string =>
  `create_sort_key(${sortTerms(statement, keys)
    .map(([value, order]) => `${value}, '${order}'`)
    .join(', ')}, '', 'ASC NULLS FIRST')`;

/** The sampled keys of a range shuffle, in order, as hexadecimal text. */
export function printSampledKeys({ keys, sample }: Partitioning & { kind: 'range' }, inputs: Inputs): Sql {
  const statement = new Statement();
  return statement.finish(
    `SELECT hex(key) FROM (SELECT ${sortKey(statement, keys)} AS key FROM (${printPlan(statement, sample, inputs)})) ORDER BY key`,
  );
}

function searchBounds(bounds: readonly string[], first: number): string {
  if (bounds.length === 0) return String(first);
  const half = bounds.length >> 1;
  return `CASE WHEN range_key <= unhex('${bounds[half]}') THEN ${searchBounds(bounds.slice(0, half), first)} ELSE ${searchBounds(bounds.slice(half + 1), first + half + 1)} END`;
}

export interface Dealing {
  readonly partitioning: Partitioning;
  /** Where a round robin starts, so that tasks with few rows do not all fill the first partitions. */
  readonly start: number;
  readonly bounds: readonly string[];
}

/** `select`, with each row's partition as one more column. */
export function withBucket(statement: Statement, select: string, { partitioning, start, bounds }: Dealing): string {
  const { count } = partitioning;
  switch (partitioning.kind) {
    case 'single':
      return `SELECT *, 0 AS ${BUCKET} FROM (${select})`;
    case 'roundRobin':
      if (partitioning.atRandom)
        return `SELECT *, CAST(floor(random() * ${count}) AS BIGINT) % ${count} AS ${BUCKET} FROM (${select})`;
      return `SELECT *, (row_number() OVER () - 1 + ${start}) % ${count} AS ${BUCKET} FROM (${select})`;
    case 'hash':
      // The low bits also place rows in DuckDB's hash tables, where a partition's rows would then collide.
      return `SELECT *, (hash(${partitioning.keys.map((key) => printExpression(statement, key)).join(', ')}) >> 24) % ${count} AS ${BUCKET} FROM (${select})`;
    case 'range':
      return `SELECT * EXCLUDE (range_key), ${searchBounds(bounds, 0)} AS ${BUCKET} FROM (SELECT *, ${sortKey(statement, partitioning.keys)} AS range_key FROM (${select}))`;
  }
}

const FORMAT = "FORMAT parquet, COMPRESSION 'uncompressed', WRITE_BLOOM_FILTER false, RETURN_FILES";

/** One file at `path`; with a `Dealing`, a folder there for each partition that has rows. */
export function printShuffleWrite(
  plan: Plan,
  inputs: Inputs,
  path: string,
  how: Dealing | { readonly sampleRows?: number },
): Sql {
  const statement = new Statement();
  const select = printPlan(statement, plan, inputs);
  if ('partitioning' in how)
    return statement.finish(
      `COPY (${withBucket(statement, select, how)}) TO ${quoteText(path)} (${FORMAT}, PARTITION_BY (${BUCKET}))`,
    );
  const rows =
    how.sampleRows === undefined ? select : `SELECT * FROM (${select}) USING SAMPLE reservoir(${how.sampleRows} ROWS)`;
  return statement.finish(`COPY (${rows}) TO ${quoteText(path)} (${FORMAT})`);
}
