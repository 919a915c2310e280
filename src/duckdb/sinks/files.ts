import { nodesOf, outputOf, type Plan } from '../../plan/plan.js';
import type { FileSink } from '../../plan/stages/stage.js';
import { STRING } from '../../types/data-type.js';
import { printCast } from '../casts/cast.js';
import { printPlan, type Inputs } from '../print-plan.js';
import { columnOf, quoteText } from '../quoting.js';
import { Statement, type Sql } from '../statement.js';
import { writeCsv, type CsvOutput } from './csv.js';
import { writeParquet, type ParquetOutput } from './parquet.js';
import { BUCKET, withBucket } from './shuffle.js';

export type FileOutput = ParquetOutput | CsvOutput;

/** How to write a format: the columns of the file, and COPY's options. */
export interface Writing {
  readonly columns: readonly string[];
  readonly options: string;
  /** Which rows are written. */
  readonly where?: string | undefined;
}

/** DuckDB makes folders from columns, whose names must not be those of the user's. */
const folderColumn = (level: number): string => `kindling_folder_${level}`;

/**
 * One file at `path`, or folders there: one level for each partition column, whose name ends in `=v` and the
 * column's value, and then one for the partition of a `split`.
 */
export function printFileWrite(plan: Plan, inputs: Inputs, sink: FileSink, output: FileOutput, path: string): Sql {
  const statement = new Statement();
  const all = outputOf(plan);
  const data = all.filter((_, i) => !sink.partitionBy.includes(i));
  const { columns, options, where } =
    output.format === 'parquet' ? writeParquet(statement, data, output) : writeCsv(statement, data, output, sink.zone);
  const casting = { statement, mode: 'ansi', zone: sink.zone } as const;
  const values = sink.partitionBy
    .flatMap((i) => all[i] ?? [])
    .map((column) => `concat('v', ${printCast(casting, columnOf(column), column.type, STRING)})`);
  const folders = [...values, ...(sink.split ? [BUCKET] : [])];
  const select = printPlan(statement, plan, inputs);
  const rows = sink.split ? withBucket(statement, select, { partitioning: sink.split, start: 0, bounds: [] }) : select;
  const list = [...columns, ...folders.map((sql, level) => `${sql} AS ${folderColumn(level)}`)].join(', ');
  const partitioned =
    folders.length > 0 ? `, PARTITION_BY (${folders.map((_, level) => folderColumn(level)).join(', ')})` : '';
  // DuckDB's threads fill folders in any order. Numbering the rows keeps them on one thread, and so sorted.
  const keepsOrder = folders.length > 0 && [...nodesOf(plan)].some(({ kind }) => kind === 'sort');
  const clauses = `${where ? ` WHERE ${where}` : ''}${keepsOrder ? ' QUALIFY row_number() OVER () > 0' : ''}`;
  return statement.finish(
    `COPY (SELECT ${list} FROM (${rows})${clauses}) TO ${quoteText(path)} (${options}, RETURN_FILES${partitioned})`,
  );
}
