import { call } from '../../functions/bind.js';
import { widerType } from '../../functions/coercion.js';
import { newAttribute, text, type AggregateCall } from '../../functions/expression.js';
import { CSV_CANDIDATES } from '../../functions/runtime/csv-values.js';
import { scan } from '../../plan/analyzer/leaves.js';
import { attributeOf, type FileSet, type Plan } from '../../plan/plan.js';
import { decimal, field, MAX_PRECISION, STRING, VOID, type Field, type Type } from '../../types/data-type.js';
import type { RunQuery } from '../format.js';
import { firstRecord } from './first-record.js';
import type { ReadOptions } from './options.js';

/** A missing name is `_c` and its position, and a repeated one gets its position added. */
function columnNames(first: readonly (string | null)[], { header, nullValue }: ReadOptions): string[] {
  const lowered = first.map((name) => name?.toLowerCase());
  return first.map((name, i) => {
    if (!header || !name || name === nullValue) return `_c${i}`;
    return lowered.indexOf(lowered[i]) === lowered.lastIndexOf(lowered[i]) ? name : `${name}${i}`;
  });
}

/** The type that holds fields of all the candidates whose bits are set. */
function commonOf(bits: number, mostDigits: number): Type {
  const seen = CSV_CANDIDATES.filter((_, i) => (bits & (1 << i)) !== 0).map((type) =>
    type.kind === 'decimal' ? decimal(Math.min(mostDigits || 1, MAX_PRECISION), 0) : type,
  );
  const type = seen.reduce<Type>((a, b) => widerType(a, b, { ansi: false, promoteStrings: false }) ?? STRING, VOID);
  return type.kind === 'void' ? STRING : type;
}

/** With `inferSchema`, a job reads every field as text and reports which types each column needs. */
export async function inferCsvFields(files: FileSet, options: ReadOptions, run: RunQuery): Promise<Field[]> {
  const first = (await firstRecord(files, options))?.fields ?? [];
  const asText = columnNames(first, options).map((name) => field(name, STRING));
  if (!options.inferSchema || asText.length === 0) return asText;
  const { plan, columns } = scan({
    ...files,
    options: { ...files.options, header: 'false' },
    dataFields: asText,
    partitionFields: [],
  });
  const semantics = { ansi: true, zone: files.zone };
  // Spark leaves out every line that equals the header, wherever it stands, and takes any other for data.
  const matches = columns.flatMap(({ attribute }, i) => {
    const name = first[i] ?? options.nullValue;
    return name === options.nullValue ? [] : [call('<=>', [attribute, text(name)], semantics)];
  });
  const isHeader =
    options.header && matches.length > 0 ? call('least', [...matches, ...matches.slice(0, 1)], semantics) : undefined;
  const input: Plan = isHeader
    ? { kind: 'filter', input: plan, conditions: [call('not', [isHeader], semantics)] }
    : plan;
  const aggregates = columns.flatMap(({ attribute }) => {
    const bit = call('$csv_type_bit', [attribute, text(options.dateFormat), text(options.timestampFormat)], semantics);
    const digits = call(
      'octet_length',
      [call('rtrim', [text('.'), call('ltrim', [text('+-0'), attribute], semantics)], semantics)],
      semantics,
    );
    return [call('$bit_or', [bit], semantics), call('max', [digits], semantics)].map((expr) => ({
      attribute: newAttribute('', expr),
      expr: expr as AggregateCall,
    }));
  });
  const [found = []] = await run({
    plan: { kind: 'aggregate', input, keys: [], aggregates },
    columns: aggregates.map(attributeOf),
  });
  return asText.map(({ name }, i) => field(name, commonOf(Number(found[2 * i]), Number(found[2 * i + 1]))));
}
