import { isInterval, isNested } from '../../types/data-type.js';
import { AnalysisException, unsupported } from '../../types/errors.js';
import { quoteName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import type { FileFormat } from '../format.js';
import { doubtAbout } from './first-record.js';
import { inferCsvFields } from './infer.js';
import { openCsv } from './open.js';
import { csvOutput, readOptions } from './options.js';

export const csv: FileFormat = {
  name: 'csv',

  checkRead(options) {
    readOptions(options);
    return { splittable: true };
  },

  inferFields: (files, run) => inferCsvFields(files, readOptions(files.options), run),

  async checkData(files, fields) {
    if (fields.some(({ name }) => name === '_corrupt_record'))
      throw unsupported('the column _corrupt_record, for the text of bad lines', 'Leave it out of the schema.');
    return doubtAbout(files, readOptions(files.options));
  },

  open: (slice, scan, space) => openCsv(slice, readOptions(scan.options), scan.dataColumns.length, space),

  checkFields(fields) {
    const odd = fields.find(
      ({ type }) => isNested(type) || isInterval(type) || type.kind === 'binary' || type.kind === 'void',
    );
    if (!odd) return;
    throw new AnalysisException(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `${quoteName(odd.name)} is ${sqlName(odd.type)}, which Kindling does not support in CSV. Cast it to STRING, or use Parquet.`,
    );
  },

  writeOptions: (options) => options,

  output(options, fields) {
    const output = csvOutput(
      options,
      fields.map(({ name }) => name),
    );
    return { output, extension: output.gzip ? '.csv.gz' : '.csv' };
  },
};
