import type { CsvOutput } from '../../duckdb/sinks/csv.js';
import type { CsvFormats } from '../../functions/runtime/csv-values.js';
import type { Options } from '../../plan/unresolved.js';
import { parsePattern } from '../../types/datetime/pattern.js';
import { unsupported } from '../../types/errors.js';
import { anyText, flag, oneOf, type Syntax } from '../../types/settings.js';
import { OptionReader } from '../options.js';
import { encodingName, type Encoding } from './encodings.js';
import { encodeField, type Dialect } from './fields.js';

interface SharedOptions extends Dialect, CsvFormats {
  readonly header: boolean;
  readonly nullValue: string;
}

export interface ReadOptions extends SharedOptions {
  readonly encoding: Encoding;
  readonly inferSchema: boolean;
  readonly comment: string;
}

const character: Syntax<string> = {
  expected: 'one character',
  read: (text) => (text.length <= 1 ? text.replace('\0', '') : undefined),
};
const ESCAPES: Readonly<Record<string, string>> = {
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

const separator: Syntax<string> = {
  expected: 'one or more characters, with no line break',
  read(text) {
    const value = text.replace(/\\(.)/g, (escape, letter: string) => ESCAPES[letter] ?? escape);
    return /^[^\r\n]+$/.test(value) ? value : undefined;
  },
};

function sharedOptions(reader: OptionReader, use: 'format' | 'parse'): SharedOptions {
  const pattern: Syntax<string> = {
    expected: 'a datetime pattern',
    read: (text) => (parsePattern(text, use).length > 0 ? text : undefined),
  };
  return {
    header: reader.get('header', flag, false),
    separator: reader.get('sep delimiter', separator, ','),
    quote: reader.get('quote', character, '"'),
    escape: reader.get('escape', character, '\\'),
    trimStart: reader.get('ignoreLeadingWhiteSpace', flag, use === 'format'),
    trimEnd: reader.get('ignoreTrailingWhiteSpace', flag, use === 'format'),
    nullValue: reader.get('nullValue', anyText, ''),
    dateFormat: reader.get('dateFormat', pattern, ''),
    timestampFormat: reader.get('timestampFormat', pattern, ''),
    timestampNtzFormat: reader.get('timestampNTZFormat', pattern, ''),
  };
}

export function readOptions(options: Options): ReadOptions {
  const reader = new OptionReader(options, 'reading CSV');
  const read = {
    ...sharedOptions(reader, 'parse'),
    encoding: reader.get('encoding charset', encodingName, 'detect'),
    inferSchema: reader.get('inferSchema', flag, false),
    comment: reader.get('comment', character, ''),
  };
  reader.only('mode', 'PERMISSIVE');
  reader.only('multiLine', 'false');
  reader.only('enforceSchema', 'true');
  reader.refuseOthers();
  return read;
}

export function csvOutput(options: Options, names: readonly string[]): CsvOutput {
  const reader = new OptionReader(options, 'writing CSV');
  const { header, nullValue, ...format } = sharedOptions(reader, 'format');
  reader.only('encoding charset', 'UTF-8', 'UTF8');
  const quoteAll = reader.get('quoteAll', flag, false);
  const gzip = reader.get('compression codec', oneOf('none', 'uncompressed', 'gzip'), 'none') === 'gzip';
  reader.refuseOthers();
  if (format.quote === '' || format.escape === '')
    throw unsupported('an empty quote or escape for writing CSV', 'Spark would write NUL bytes. Give a character.');
  const encode = (text: string, position: number): string => encodeField(text, format, quoteAll, position === 0);
  return {
    ...format,
    format: 'csv',
    gzip,
    quoteAll,
    header: header ? names.map(encode).join(format.separator) : undefined,
    nullField: nullValue === '' && !quoteAll ? '' : encode(nullValue, 1),
  };
}
