import type { Attribute } from '../../functions/expression.js';
import type { FileSlice, Scan } from '../../plan/plan.js';
import { arrayOf } from '../../types/data-type.js';
import { printLiteral } from '../literals.js';
import { printConditions } from '../print-expression.js';
import { columnOf, selectList } from '../quoting.js';
import type { Statement } from '../statement.js';
import { readCsv, type CsvLayout } from './csv.js';
import { readParquet, type ParquetLayout } from './parquet.js';

export type Layout = ParquetLayout | CsvLayout;

/** Files on this machine that one call of DuckDB's reader can take together. */
export interface LocalFiles {
  readonly layout: Layout;
  readonly files: readonly { readonly localPath: string; readonly slice: FileSlice }[];
}

/** How to read a format: the table, which of its rows count, and each column of the scan. */
export interface Reading {
  readonly from: string;
  readonly where?: string | undefined;
  readonly column: (attribute: Attribute) => string;
}

export function printScan(statement: Statement, scan: Scan, { layout, files }: LocalFiles): string {
  const paths = files.map(({ localPath }) => localPath);
  const reading =
    layout.format === 'parquet' ? readParquet(statement, paths, layout) : readCsv(statement, paths, layout, scan);
  const valueOf = (attribute: Attribute): string => {
    const position = scan.partitionColumns.findIndex(({ id }) => id === attribute.id);
    if (position < 0) return reading.column(attribute);
    const values = files.map(({ slice }) => slice.partition[position] ?? null);
    if (new Set(values).size === 1) return printLiteral(statement, values[0] ?? null, attribute.type);
    return `list_extract(${printLiteral(statement, values, arrayOf(attribute.type))}, CAST(file_index AS BIGINT) + 1)`;
  };
  const columns = selectList(scan.output.map((attribute) => `${valueOf(attribute)} AS ${columnOf(attribute)}`));
  const select = `SELECT ${columns} FROM ${reading.from}${reading.where ? ` WHERE ${reading.where}` : ''}`;
  return scan.filters.length === 0
    ? select
    : `SELECT * FROM (${select}) WHERE ${printConditions(statement, scan.filters)}`;
}
