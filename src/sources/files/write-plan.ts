import type { Attribute } from '../../functions/expression.js';
import { plain, unresolvedColumn } from '../../plan/analyzer/scope.js';
import type { FileSink } from '../../plan/stages/stage.js';
import type { Options } from '../../plan/unresolved.js';
import { getSetting, type Config } from '../../types/config.js';
import { childTypes, findType, isNested, type Field, type Type } from '../../types/data-type.js';
import { requireZone } from '../../types/datetime/time-zone.js';
import { AnalysisException } from '../../types/errors.js';
import { firstDuplicate, quoteName, sameName } from '../../types/names.js';
import { SETTINGS } from '../../types/settings.js';
import { sqlName } from '../../types/type-text.js';
import { formatNamed } from '../formats.js';

export interface WriteRequest {
  readonly format: string;
  readonly options: Options;
  readonly partitionBy: readonly string[];
}

function checkNames(fields: readonly Field[]): void {
  const repeated = firstDuplicate(fields.map(({ name }) => name));
  if (repeated !== undefined)
    throw new AnalysisException(
      'COLUMN_ALREADY_EXISTS',
      `Two columns are named ${quoteName(repeated)}, and a file can hold only one. Rename or drop the other.`,
    );
  const checkInside = (type: Type): void =>
    type.kind === 'struct' ? checkNames(type.fields) : childTypes(type).forEach(checkInside);
  for (const { type } of fields) checkInside(type);
}

function partitionPosition(name: string, columns: readonly Attribute[]): number {
  const position = columns.findIndex((column) => sameName(column.name, name));
  const type = columns[position]?.type;
  if (!type) throw unresolvedColumn([name], columns.map(plain));
  if (!isNested(type) && type.kind !== 'binary') return position;
  throw new AnalysisException(
    'INVALID_PARTITION_COLUMN_DATA_TYPE',
    `${quoteName(name)} is ${sqlName(type)}, which cannot name a folder.`,
  );
}

/** Checks a write before any work starts, and describes it for the tasks. */
export function planFileWrite(
  request: WriteRequest,
  columns: readonly Attribute[],
  config: Config,
): Omit<FileSink, 'staging'> {
  const format = formatNamed(request.format);
  checkNames(columns);
  const partitionBy = [...new Set(request.partitionBy.map((name) => partitionPosition(name, columns)))];
  const data = columns.filter((_, i) => !partitionBy.includes(i));
  if (data.length === 0)
    throw new AnalysisException(
      'ALL_PARTITION_COLUMNS_NOT_ALLOWED',
      'No column is left for the files. Keep at least one out of partitionBy.',
    );
  const untyped = data.find(({ type }) => findType(type, ({ kind }) => kind === 'void'));
  if (untyped)
    throw new AnalysisException(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `${quoteName(untyped.name)} is ${sqlName(untyped.type)}, which Kindling does not support in a file. Cast it to a type.`,
    );
  format.checkFields(data);
  const { timezone, ...given } = request.options;
  const options = format.writeOptions(given, config);
  format.output(options, data);
  return {
    kind: 'files',
    format: format.name,
    options,
    partitionBy,
    zone: timezone === undefined ? getSetting(config, SETTINGS.timeZone) : requireZone(timezone),
  };
}
