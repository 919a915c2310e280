import { AnalysisException, unsupported } from '../types/errors.js';
import { didYouMean } from '../types/names.js';
import { csv } from './csv/csv.js';
import type { FileFormat } from './format.js';
import { parquet } from './parquet/parquet.js';

const FORMATS = [parquet, csv];
const OTHERS_IN_SPARK = [
  'json',
  'text',
  'binaryfile',
  'orc',
  'avro',
  'xml',
  'jdbc',
  'bigquery',
  'delta',
  'iceberg',
  'kafka',
  'noop',
];

export function formatNamed(name: string): FileFormat {
  const format = FORMATS.find((each) => each.name === name.toLowerCase());
  if (format) return format;
  const names = FORMATS.map((each) => each.name);
  if (OTHERS_IN_SPARK.includes(name.toLowerCase()))
    throw unsupported(`the format ${name}`, `It has ${names.join(' and ')}.`);
  throw new AnalysisException(
    'DATA_SOURCE_NOT_FOUND',
    `There is no format '${name}'.${didYouMean(name, names) || ` Use ${names.join(' or ')}.`}`,
  );
}
