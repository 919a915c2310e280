// Checks that two folders of Parquet hold the same table, whatever the order of its rows and files.
import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { withDatabase } from './database.js';
import { quoteName, quoteText } from './quoting.js';

interface Column {
  name: string;
  type: string;
}

/** Engines add floating-point numbers in different orders, so their sums differ in the last digits. */
const RELATIVE_TOLERANCE = 1e-9;

function scan(folder: string): string {
  return `read_parquet(${quoteText(join(folder, '*.parquet'))}, hive_partitioning = false)`;
}

async function readColumns(database: DuckDBConnection, folder: string): Promise<Column[]> {
  const rows = (await database.runAndReadAll(`DESCRIBE FROM ${scan(folder)}`)).getRows();
  // Spark's INT96 reads as zoneless and a timestamp adjusted to UTC as zoned, though they mean the same instant.
  return rows.map(([name, type]) => ({ name: String(name), type: String(type).replace(/^TIMESTAMP.*/, 'TIMESTAMP') }));
}

async function readCount(database: DuckDBConnection, from: string): Promise<number> {
  return Number((await database.runAndReadAll(`SELECT count(*) FROM ${from}`)).value(0, 0));
}

/** Pairs rows by a hash of their exact columns, which in every job tell apart the rows that hold sums. */
function differingRows(columns: Column[], expected: string, actual: string): string {
  const sums = columns.filter(({ type }) => type === 'DOUBLE').map(({ name }) => quoteName(name));
  const exact = columns
    .filter(({ type }) => type !== 'DOUBLE')
    .map(({ name, type }) => (type === 'TIMESTAMP' ? `epoch_us(${quoteName(name)})` : quoteName(name)));
  const keyed = (folder: string): string => {
    const values = [`hash(${exact.join(', ')}) AS row_key`, 'count(*) AS copies'];
    return `(SELECT ${[...values, ...sums.map((name) => `sum(${name}) AS ${name}`)].join(', ')}
      FROM ${scan(folder)} GROUP BY 1)`;
  };
  const agreements = sums.map(
    (name) => `(a.${name} IS NOT DISTINCT FROM b.${name}
      OR isfinite(a.${name}) AND abs(a.${name} - b.${name}) <= ${RELATIVE_TOLERANCE} * abs(a.${name}))`,
  );
  return `${keyed(expected)} AS a LEFT JOIN ${keyed(actual)} AS b USING (row_key)
    WHERE (${['a.copies = b.copies', ...agreements].join(' AND ')}) IS NOT TRUE`;
}

/** How `actual` differs from `expected`, if it does. */
export function findDifference(expected: string, actual: string): Promise<string | undefined> {
  return withDatabase(async (database) => {
    const describe = (columns: Column[]): string => columns.map(({ name, type }) => `${name} ${type}`).join(', ');
    const columns = await readColumns(database, expected);
    const actualColumns = describe(await readColumns(database, actual));
    if (actualColumns !== describe(columns)) return `columns (${actualColumns}) against (${describe(columns)})`;

    const rows = await readCount(database, scan(expected));
    const actualRows = await readCount(database, scan(actual));
    if (actualRows !== rows) return `${actualRows} rows against ${rows}`;

    const differing = await readCount(database, differingRows(columns, expected, actual));
    return differing > 0 ? `other values in ${differing} of ${rows} rows` : undefined;
  });
}
