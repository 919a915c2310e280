import type { FileMetaData } from 'hyparquet';

import { RESERVED_NAMES } from '../../duckdb/scans/parquet.js';
import { SPARK_SCHEMA_KEY } from '../../duckdb/sinks/parquet.js';
import { fileSystemOf } from '../../fs/schemes.js';
import { getSetting } from '../../types/config.js';
import { field, type Field } from '../../types/data-type.js';
import { KindlingError, unsupported } from '../../types/errors.js';
import { parquetCodec, SETTINGS } from '../../types/settings.js';
import { typeFromJson, type TypeJson } from '../../types/type-json.js';
import type { FileFormat } from '../format.js';
import { OptionReader } from '../options.js';
import { findColumn, sparkType } from './conversion.js';
import { metadataValue, readFooter, rowsWithin } from './footer.js';
import { storedFields } from './schema.js';

const EXTENSIONS = { snappy: '.snappy', gzip: '.gz', zstd: '.zstd', lz4_raw: '.lz4raw', none: '', uncompressed: '' };

function usesOldCalendar(footer: FileMetaData): boolean {
  const isLegacy = footer.key_value_metadata?.some(
    ({ key }) => key === 'org.apache.spark.legacyDateTime' || key === 'org.apache.spark.legacyINT96',
  );
  return (isLegacy ?? false) || /^[12]\./.test(metadataValue(footer, 'org.apache.spark.version') ?? '');
}

/** The schema that Spark or we left in the footer, if it can be read. */
function recordedFields(footer: FileMetaData): readonly Field[] | undefined {
  try {
    const type = typeFromJson(JSON.parse(metadataValue(footer, SPARK_SCHEMA_KEY) ?? '') as TypeJson);
    return type.kind === 'struct' ? type.fields : undefined;
  } catch {
    return undefined;
  }
}

export const parquet: FileFormat = {
  name: 'parquet',

  checkRead(options) {
    const reader = new OptionReader(options, 'reading Parquet');
    reader.only('mergeSchema', 'false');
    // Courses pass these to every reader. Parquet has its names and types either way.
    reader.only('header', 'true', 'false');
    reader.only('inferSchema', 'true', 'false');
    reader.refuseOthers();
    return { splittable: true };
  },

  /** As in Spark, the first file by path decides. */
  async inferFields({ files, roots }) {
    if (files.length === 0)
      throw new KindlingError(
        'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
        `${roots.join(', ')} has no bytes, so it is not Parquet. Copy or write it again.`,
      );
    const first = files.reduce((a, b) => (b.path < a.path ? b : a));
    const footer = await readFooter(first);
    return (
      recordedFields(footer) ??
      storedFields(footer).map(({ name, stored }) => field(name, sparkType(stored, { path: first.path, column: name })))
    );
  },

  async open(slice, scan) {
    const footer = await readFooter(slice);
    const [first, end] = rowsWithin(footer, slice.start, slice.end === slice.size ? Infinity : slice.end);
    if (first === end) return undefined;
    const fields = storedFields(footer);
    const isPart = end - first < Number(footer.num_rows);
    const reserved = fields.find(({ name }) => RESERVED_NAMES.includes(name.toLowerCase()));
    if (reserved && (isPart || scan.partitionColumns.length > 0))
      throw unsupported(`a column named ${reserved.name} in a split or partitioned file, as in ${slice.path}`);
    const wanted = scan.output.filter(({ id }) => !scan.partitionColumns.some((column) => column.id === id));
    const oldCalendar = usesOldCalendar(footer);
    const columns = Object.fromEntries(
      wanted.map((column) => [
        column.id,
        findColumn(fields, column, { path: slice.path, column: column.name, oldCalendar }),
      ]),
    );
    const layout = {
      format: 'parquet',
      width: fields.length,
      columns,
      schema: JSON.stringify(fields),
      ...(isPart ? { rows: [first, end] as const } : {}),
    } as const;
    return { layout, localPath: fileSystemOf(slice.path).localPath(slice.path) };
  },

  checkFields(fields) {
    if (fields.some(({ name }) => name === '' || name.includes('\0')))
      throw unsupported('a Parquet column whose name is empty or holds a NUL', 'Rename it.');
  },

  writeOptions: (options, config) => ({ compression: getSetting(config, SETTINGS.parquetCodec), ...options }),

  output(options) {
    const reader = new OptionReader(options, 'writing Parquet');
    const codec = reader.get('compression', parquetCodec, 'snappy');
    reader.refuseOthers();
    return {
      output: { format: 'parquet', codec: codec === 'none' ? 'uncompressed' : codec },
      extension: `${EXTENSIONS[codec]}.parquet`,
    };
  },
};
