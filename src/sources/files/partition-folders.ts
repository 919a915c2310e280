// `key=value` folders, read and written as Hive and Spark do.
import { parentOf } from '../../fs/file-system.js';
import { widerType } from '../../functions/coercion.js';
import { fromText, parseInteger } from '../../functions/runtime/from-text.js';
import {
  DATE,
  decimal,
  DOUBLE,
  field,
  INT,
  LONG,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  VOID,
  type Field,
  type Type,
} from '../../types/data-type.js';
import { parseDate, parseTimestamp } from '../../types/datetime/parse.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { AnalysisException, KindlingError } from '../../types/errors.js';
import { sameName } from '../../types/names.js';
import { sqlName } from '../../types/type-text.js';
import { parseJavaDouble } from '../../types/values/floating.js';
import { toDatum, type Datum } from '../../types/values/value.js';
import type { ListedFile } from './listing.js';

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

const escape = (text: string): string =>
  text.replace(
    /[\0-\x1f\x7f"#%'*/:=?\\{[\]^]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
const unescape = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** NULL and the empty string share a folder. */
export const partitionFolder = (name: string, value: string): string =>
  `${escape(name)}=${value === '' ? NULL_FOLDER : escape(value)}`;

interface Pair {
  readonly name: string;
  /** Still escaped. */
  readonly text: string;
}

function pairsOf({ path, base }: ListedFile): Pair[] {
  return parentOf(path)
    .slice(base.length)
    .split('/')
    .flatMap((folder) => {
      const [, name, text] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      if (text === '')
        throw new AnalysisException(
          'EMPTY_PARTITION_COLUMN_VALUE',
          `The folder ${folder} of ${path} has no value. Rename it: ${folder}${NULL_FOLDER} stands for NULL.`,
        );
      return name === undefined || text === undefined ? [] : [{ name: unescape(name), text }];
    });
}

/** The precision of a number that is written with no fraction, as `1.` and `1.5e3` are. */
function wholeDigits(text: string): number | undefined {
  const [, whole = '', fraction = '', exponent = '0'] = /^[+-]?(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  const zeros = Number(exponent) - fraction.length;
  const digits = (whole + fraction).replace(/^0+(?=.)/, '').length + zeros;
  return whole + fraction !== '' && zeros >= 0 && digits <= MAX_PRECISION ? digits : undefined;
}

function typeOf(text: string): Type {
  if (text === NULL_FOLDER) return VOID;
  if (parseInteger(text, 'integer') !== undefined) return INT;
  if (parseInteger(text, 'long') !== undefined) return LONG;
  const digits = wholeDigits(text);
  if (digits !== undefined) return decimal(digits, 0);
  if (parseJavaDouble(text) !== undefined) return DOUBLE;
  if (/^\d{4}-\d\d-\d\d$/.test(text) && parseDate(text) !== undefined) return DATE;
  const time = unescape(text);
  return /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d)?$/.test(time) && parseTimestamp(time, 0) !== undefined
    ? TIMESTAMP
    : STRING;
}

/** A DOUBLE cannot hold every BIGINT or decimal, so together they are text. */
function commonPartitionType(a: Type, b: Type): Type {
  const losesDigits =
    [a, b].some(({ kind }) => kind === 'double') && [a, b].some(({ kind }) => kind === 'long' || kind === 'decimal');
  return (losesDigits ? undefined : widerType(a, b, { ansi: false, promoteStrings: true })) ?? STRING;
}

export interface Partitioned {
  readonly files: readonly (ListedFile & { readonly partition: readonly Datum[] })[];
  readonly fields: readonly Field[];
}

export interface Discovery {
  readonly zone: Zone;
  readonly inferTypes: boolean;
  /** The user's schema, whose types win. */
  readonly given: readonly Field[];
}

function conflict(a: ListedFile, b: ListedFile, condition: string): AnalysisException {
  return new AnalysisException(
    condition,
    `${a.path} and ${b.path} do not lie in the same key=value folders of one table. Read them apart and union them, or set the option basePath.`,
  );
}

function valueOf(text: string, { name, type }: Field, file: ListedFile, zone: Zone): Datum {
  if (text === NULL_FOLDER) return null;
  const value = type.kind === 'string' ? unescape(text) : fromText(unescape(text), type, 'try', zone);
  if (value !== null) return toDatum(value, type);
  throw new KindlingError(
    'INVALID_PARTITION_VALUE',
    `The folder ${name}=${text} of ${file.path} holds no ${sqlName(type)}. Give the column another type in the schema.`,
  );
}

/** With no `key=value` folders, Spark reads only the files that lie directly in the given folders. */
export function discoverPartitions(listed: readonly ListedFile[], { zone, inferTypes, given }: Discovery): Partitioned {
  const within = listed.map((file) => ({ file, pairs: pairsOf(file) })).filter(({ pairs }) => pairs.length > 0);
  const [first] = within;
  if (!first)
    return {
      files: listed.filter(({ path, base }) => parentOf(path) === base).map((file) => ({ ...file, partition: [] })),
      fields: [],
    };
  const namesOf = (pairs: readonly Pair[]): string => pairs.map(({ name }) => name.toLowerCase()).join('/');
  const tableOf = ({ path, base }: ListedFile): string => base + path.slice(base.length).replace(/\/[^/=]+=.*$/s, '');
  for (const { file, pairs } of within) {
    if (tableOf(file) !== tableOf(first.file)) throw conflict(first.file, file, 'CONFLICTING_DIRECTORY_STRUCTURES');
    if (namesOf(pairs) !== namesOf(first.pairs)) throw conflict(first.file, file, 'CONFLICTING_PARTITION_COLUMN_NAMES');
  }
  const stray = listed.find((file) => parentOf(file.path) !== file.base && pairsOf(file).length === 0);
  if (stray) throw conflict(first.file, stray, 'CONFLICTING_DIRECTORY_STRUCTURES');
  const fields = first.pairs.map(({ name }, level) => {
    const texts = [...new Set(within.map(({ pairs }) => pairs[level]?.text ?? NULL_FOLDER))];
    const own = given.find((each) => sameName(each.name, name));
    return field(own?.name ?? name, own?.type ?? (inferTypes ? texts.map(typeOf).reduce(commonPartitionType) : STRING));
  });
  const files = within.map(({ file, pairs }) => ({
    ...file,
    partition: fields.map((each, level) => valueOf(pairs[level]?.text ?? NULL_FOLDER, each, file, zone)),
  }));
  return { files, fields };
}
