import { call } from '../../functions/bind.js';
import type { JsFunction } from '../../functions/definition.js';
import { text, type Attribute } from '../../functions/expression.js';
import { formatFor, type CsvFormats } from '../../functions/runtime/csv-values.js';
import { isTimestamp, STRING } from '../../types/data-type.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { isoTimestamp } from '../../types/values/json.js';
import { printCast } from '../casts/cast.js';
import { isCommonEra } from '../casts/to-text.js';
import { printExpression } from '../print-expression.js';
import { columnOf, quoteIdentifier, quoteText } from '../quoting.js';
import type { Statement } from '../statement.js';
import type { Writing } from './files.js';

export interface CsvOutput extends CsvFormats {
  readonly format: 'csv';
  readonly gzip: boolean;
  /** The first line, ready to write. */
  readonly header: string | undefined;
  /** Ready to write, like the header. */
  readonly nullField: string;
  readonly separator: string;
  readonly quote: string;
  readonly escape: string;
  readonly quoteAll: boolean;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
}

const BLANKS = quoteText(String.fromCharCode(...Array.from({ length: 33 }, (_, code) => code)));

const iso: JsFunction = ({ types, zone }, micros: bigint) =>
  isoTimestamp(micros, types[0]?.kind === 'timestamp' ? zone : undefined);

function valueText(statement: Statement, column: Attribute, output: CsvOutput, zone: Zone): string {
  const [sql, format, isInstant] = [columnOf(column), formatFor(column.type, output), column.type.kind === 'timestamp'];
  if (format !== '')
    return printExpression(
      statement,
      call('date_format', [column, text(format)], { ansi: true, zone: isInstant ? zone : 0 }),
    );
  if (!isTimestamp(column.type)) return printCast({ statement, mode: 'legacy', zone }, sql, column.type, STRING);
  const exact = statement.js(iso, { ansi: true, zone }, STRING, [[sql, column.type]]);
  if (isInstant && zone !== 0) return exact;
  return `CASE WHEN ${isCommonEra(sql)} THEN strftime(${sql}, '%Y-%m-%dT%H:%M:%S.%g${isInstant ? 'Z' : ''}') ELSE ${exact} END`;
}

/** The SQL twin of `encodeField` in src/sources/csv. */
function field(statement: Statement, value: string, isText: boolean, isFirst: boolean, output: CsvOutput): string {
  const [quote, escape] = [quoteText(output.quote), quoteText(output.escape)];
  const encoded = statement.fill([isText && output.trimStart ? `ltrim(${value}, ${BLANKS})` : value], (started) => {
    const s = isText && output.trimEnd ? `rtrim(${started}, ${BLANKS})` : started;
    const escaped = escape === quote ? s : `replace(${s}, ${escape}, ${escape} || ${escape})`;
    const quoted = `${quote} || replace(${escaped}, ${quote}, ${escape} || ${quote}) || ${quote}`;
    const needsQuotes = [
      ...[output.separator, output.quote, '\n', '\r'].map((special) => `contains(${started}, ${quoteText(special)})`),
      ...(isFirst ? [`starts_with(${started}, '#')`] : []),
    ].join(' OR ');
    const isEmpty = `${output.trimStart ? started : s} = ''`;
    return `CASE WHEN ${isEmpty} THEN '""' WHEN ${output.quoteAll ? 'true' : needsQuotes} THEN ${quoted} ELSE ${s} END`;
  });
  return `coalesce(${encoded}, ${quoteText(output.nullField)})`;
}

/** Each line is built in SQL and written as it is, since DuckDB's writer quotes and formats by other rules. */
export function writeCsv(statement: Statement, data: readonly Attribute[], output: CsvOutput, zone: Zone): Writing {
  const fields = data.map((column, i) =>
    field(statement, valueText(statement, column, output, zone), column.type.kind === 'string', i === 0, output),
  );
  const [only, second] = data;
  return {
    // Spark writes no empty line.
    where: only && !second && output.nullField === '' ? `${columnOf(only)} IS NOT NULL` : undefined,
    columns: [
      `concat_ws(${[quoteText(output.separator), ...fields].join(', ')}) AS ${quoteIdentifier(output.header ?? 'line')}`,
    ],
    options: `FORMAT csv, QUOTE '', ESCAPE '', HEADER ${output.header !== undefined}, COMPRESSION '${output.gzip ? 'gzip' : 'none'}'`,
  };
}
