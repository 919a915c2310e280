// Relations that have no input.
import { coerceTo } from '../../functions/cast.js';
import { commonType } from '../../functions/coercion.js';
import { hasAggregate, newAttribute, type Attribute } from '../../functions/expression.js';
import { LONG, type Field } from '../../types/data-type.js';
import { AnalysisException, present } from '../../types/errors.js';
import { checkComputable, sqlName } from '../../types/type-text.js';
import type { FileSet, Plan } from '../plan.js';
import type { RelationOf } from '../unresolved.js';
import { namesIn, resolve } from './expressions.js';
import { plain, type Context, type Scope } from './scope.js';

/** Files, and the columns that they hold. */
export interface DescribedFiles extends FileSet {
  readonly dataFields: readonly Field[];
  readonly partitionFields: readonly Field[];
}

function attributeFor({ name, type, nullable }: Field): Attribute {
  return newAttribute(name, { type: checkComputable(type), nullable });
}

const leaf = (plan: Plan & { readonly output: readonly Attribute[] }): Scope => ({
  plan,
  columns: plan.output.map(plain),
});

export function scan({ dataFields, partitionFields, ...files }: DescribedFiles): Scope {
  const [dataColumns, partitionColumns] = [dataFields.map(attributeFor), partitionFields.map(attributeFor)];
  // A folder's value takes the place of a column of the same name.
  const folderFor = ({ name }: Attribute): Attribute | undefined =>
    partitionColumns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  const output = [...new Set([...dataColumns.map((column) => folderFor(column) ?? column), ...partitionColumns])];
  return leaf({ kind: 'scan', ...files, dataColumns, partitionColumns, output, filters: [] });
}

export function local({ fields, rows }: Pick<RelationOf<'local'>, 'fields' | 'rows'>): Scope {
  return leaf({ kind: 'local', output: fields.map(attributeFor), rows });
}

export function range({ start, end, step, partitions }: RelationOf<'range'>): Scope {
  if (BigInt(step) === 0n) throw new AnalysisException('INVALID_PARAMETER_VALUE', 'The step of a range cannot be 0.');
  return leaf({
    kind: 'range',
    output: [newAttribute('id', { type: LONG, nullable: false })],
    start,
    end,
    step,
    ...(partitions === undefined ? {} : { partitions }),
  });
}

export function values(relation: RelationOf<'values'>, context: Context): Scope {
  const names = namesIn(local({ fields: [], rows: [] }), context);
  const given = relation.rows.map((row) => row.map((item) => resolve(item, names).expr));
  const width = present(given[0]).length;
  const odd = given.findIndex((row) => row.length !== width);
  if (odd >= 0)
    throw new AnalysisException(
      'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
      `Row ${odd + 1} of VALUES has ${given[odd]?.length} values, and the first has ${width}.`,
    );
  if (given.flat().some(hasAggregate))
    throw new AnalysisException(
      'INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
      'VALUES cannot hold an aggregate.',
    );
  const output = Array.from({ length: width }, (_, i) => {
    const cells = given.map((row) => present(row[i]));
    const type = commonType(
      cells.map((cell) => cell.type),
      { ansi: context.semantics.ansi, promoteStrings: false },
    );
    if (type) return newAttribute(`col${i + 1}`, { type, nullable: cells.some((cell) => cell.nullable) });
    const types = [...new Set(cells.map((cell) => sqlName(cell.type)))].join(' and ');
    throw new AnalysisException(
      'INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
      `Column ${i + 1} of VALUES mixes ${types}. Cast them to one type.`,
    );
  });
  return leaf({
    kind: 'values',
    output,
    rows: given.map((row) => row.map((cell, i) => coerceTo(cell, present(output[i]).type, context.semantics))),
  });
}
