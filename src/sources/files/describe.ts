import { baseName } from '../../fs/file-system.js';
import { nameFilter } from '../../fs/glob.js';
import { fileSystemOf } from '../../fs/schemes.js';
import type { DescribedFiles } from '../../plan/analyzer/leaves.js';
import type { Read } from '../../plan/unresolved.js';
import { getSetting, type Config } from '../../types/config.js';
import { asNullable, findType, mapType, STRING, type Field } from '../../types/data-type.js';
import { requireZone } from '../../types/datetime/time-zone.js';
import { AnalysisException } from '../../types/errors.js';
import { firstDuplicate, quoteName, sameName } from '../../types/names.js';
import { flag, SETTINGS } from '../../types/settings.js';
import type { RunQuery } from '../format.js';
import { formatNamed } from '../formats.js';
import { OptionReader } from '../options.js';
import { listFiles, type ListedFile } from './listing.js';
import { discoverPartitions } from './partition-folders.js';

function beneath(basePath: string, files: readonly ListedFile[]): ListedFile[] {
  const base = fileSystemOf(basePath).resolve(basePath);
  const outside = files.find(({ path }) => !path.startsWith(`${base}/`));
  if (outside) throw new AnalysisException('INVALID_OPTIONS', `The basePath ${base} does not hold ${outside.path}.`);
  return files.map((file) => (file.path.slice(base.length).includes('=') ? { ...file, base } : file));
}

/** A file may lack any value, whatever its schema says. */
const asRead = (each: Field): Field => ({
  ...each,
  type: asNullable(mapType(each.type, (type) => ('length' in type ? STRING : type))),
  nullable: true,
});

const warned = new Set<string>();

function warnOnce(warning: string | undefined): void {
  if (warning === undefined || warned.has(warning)) return;
  warned.add(warning);
  process.stderr.write(`WARNING: ${warning}\n`);
}

/** Lists the files of a read, and finds their columns. */
export async function describeFiles(read: Read, config: Config, run: RunQuery): Promise<DescribedFiles> {
  const format = formatNamed(read.format);
  const { basepath, recursivefilelookup: _, pathglobfilter, timezone, ...options } = read.options;
  const { splittable } = format.checkRead(options);
  const recursive = new OptionReader(read.options, 'reading files').get('recursiveFileLookup', flag, false);
  const zone = timezone === undefined ? getSetting(config, SETTINGS.timeZone) : requireZone(timezone);
  if (read.schema?.some(({ type }) => findType(type, (inner) => 'length' in inner)))
    throw new AnalysisException(
      'UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING',
      'The schema of a read cannot have CHAR or VARCHAR. Use STRING.',
    );
  const isWanted = nameFilter(pathglobfilter ?? '*');
  const listed = (await listFiles(read.paths)).filter(({ path }) => isWanted(baseName(path)));
  const discovery = {
    zone,
    inferTypes: getSetting(config, SETTINGS.inferPartitionTypes),
    given: read.schema?.map(asRead) ?? [],
  };
  const found = recursive
    ? { files: listed.map((file) => ({ ...file, partition: [] })), fields: [] }
    : discoverPartitions(basepath === undefined ? listed : beneath(basepath, listed), discovery);
  const slices = found.files
    .filter(({ size }) => size > 0)
    .map(({ path, size, partition }) => ({ path, size, start: 0, end: size, partition }));
  const files = { format: format.name, options, zone, roots: read.paths, files: slices, splittable };
  if (!read.schema && found.files.length === 0) {
    const hint =
      listed.length > found.files.length
        ? 'Its files lie in subfolders: add /* to the path, or set the option recursiveFileLookup.'
        : 'Check the path, or give a schema.';
    throw new AnalysisException(
      'UNABLE_TO_INFER_SCHEMA',
      `${read.paths.join(', ')} holds no ${format.name} data to take a schema from. ${hint}`,
    );
  }
  const dataFields = (
    read.schema?.filter(({ name }) => !found.fields.some((folder) => sameName(folder.name, name))) ??
    (await format.inferFields(files, run))
  ).map(asRead);
  const repeated = [dataFields, found.fields]
    .map((fields) => firstDuplicate(fields.map(({ name }) => name)))
    .find((name) => name !== undefined);
  if (repeated !== undefined)
    throw new AnalysisException(
      'COLUMN_ALREADY_EXISTS',
      `The schema of ${read.paths.join(', ')} has two columns named ${quoteName(repeated)}. Give a schema with distinct names.`,
    );
  format.checkFields(dataFields);
  warnOnce(await format.checkData?.(files, dataFields));
  return { ...files, dataFields, partitionFields: found.fields };
}
