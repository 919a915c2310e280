import { formatFor, parseCsvValue, type CsvFormats } from '../../functions/runtime/csv-values.js';
import type { Scan } from '../../plan/plan.js';
import { STRING, type Type } from '../../types/data-type.js';
import { usualValue } from '../casts/from-text.js';
import { quotePaths, quoteText } from '../quoting.js';
import type { Statement } from '../statement.js';
import type { Reading } from './scan.js';

/** Files of UTF-8 lines, on whose fields DuckDB's reader and Spark's agree. */
export interface CsvLayout extends CsvFormats {
  readonly format: 'csv';
  readonly separator: string;
  /** Empty if nothing is quoted. */
  readonly quote: string;
  readonly skipFirstLine: boolean;
  /** Every value is quoted, and every line has the schema's fields. Otherwise lines may be ragged. */
  readonly rewritten: boolean;
  readonly nullValue: string;
}

const MAX_RECORD_BYTES = 8 << 20;

/** Text that is no value of its column's type is NULL, as in Spark's PERMISSIVE mode. */
function parse(statement: Statement, text: string, type: Type, layout: CsvLayout, { zone }: Scan): string {
  if (type.kind === 'string') return text;
  const format = formatFor(type, layout);
  const exact = `CASE WHEN ${text} IS NOT NULL THEN ${statement.js(parseCsvValue, { ansi: false, zone }, type, [
    [text, STRING],
    [quoteText(format), STRING],
  ])} END`;
  return format === '' ? `coalesce(${usualValue(statement, text, type, zone)}, ${exact})` : exact;
}

/** Nothing is sniffed and every field is read as text, since DuckDB's guesses and casts are not Spark's. */
export function readCsv(statement: Statement, paths: readonly string[], layout: CsvLayout, scan: Scan): Reading {
  const { separator, skipFirstLine, rewritten, nullValue } = layout;
  const quote = quoteText(layout.quote);
  // One more field than the schema has, so that a line with one empty field is not taken for a blank line.
  const fields = [...scan.dataColumns, 'spare'].map((_, i) => `t${i}: 'VARCHAR'`).join(', ');
  const options = [
    `columns = {${fields}}, auto_detect = false, header = false, hive_partitioning = false, compression = 'none', skip = ${Number(skipFirstLine)}`,
    `delim = ${quoteText(separator)}, quote = ${quote}, escape = ${quote}, max_line_size = ${MAX_RECORD_BYTES}, buffer_size = ${4 * MAX_RECORD_BYTES}`,
    `nullstr = [${[...new Set(['', nullValue])].map(quoteText).join(', ')}], allow_quoted_nulls = ${!rewritten}`,
    rewritten ? 'strict_mode = true' : 'strict_mode = false, null_padding = true',
  ];
  return {
    from: `read_csv(${quotePaths(paths)}, ${options.join(', ')})`,
    column: (attribute) =>
      parse(statement, `t${scan.dataColumns.findIndex(({ id }) => id === attribute.id)}`, attribute.type, layout, scan),
  };
}
