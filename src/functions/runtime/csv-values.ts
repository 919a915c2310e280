// The fields of a CSV file, which Spark reads by other rules than those of a cast.
import {
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  INT,
  isIntegral,
  LONG,
  STRING,
  TIMESTAMP,
  type Type,
} from '../../types/data-type.js';
import { floorDiv, MICROS_PER_DAY } from '../../types/datetime/calendar.js';
import { parseDate, parseTimestamp } from '../../types/datetime/parse.js';
import { parseWithPattern } from '../../types/datetime/pattern-parse.js';
import { parsePattern, type PatternPart } from '../../types/datetime/pattern.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { fitDecimal, parseExact } from '../../types/values/decimal.js';
import { parseJavaDouble } from '../../types/values/floating.js';
import type { Value } from '../../types/values/value.js';
import type { JsFunction } from '../definition.js';
import { parseInteger } from './from-text.js';

/** Patterns that the user gave; empty for Spark's default. */
export interface CsvFormats {
  readonly dateFormat: string;
  readonly timestampFormat: string;
  readonly timestampNtzFormat: string;
}

export function formatFor({ kind }: Type, formats: CsvFormats): string {
  if (kind === 'date') return formats.dateFormat;
  return kind === 'timestamp' ? formats.timestampFormat : kind === 'timestamp_ntz' ? formats.timestampNtzFormat : '';
}

const NAMES_A_ZONE = /:\d+(?:\.\d*)?\s*[A-Za-z+-]/;

const patterns = new Map<string, readonly PatternPart[]>();

function withPattern(text: string, format: string, zone: Zone | undefined): bigint | undefined {
  const pattern = patterns.get(format) ?? parsePattern(format, 'parse');
  patterns.set(format, pattern);
  return parseWithPattern(text, pattern, zone);
}

/** Java reads the digits of every script. Each script's ten stand together, from its zero up. */
function withAsciiDigits(text: string): string {
  return text.replace(/(?![0-9])(?=\p{Nd})[^\u{10000}-\u{10ffff}]/gu, (digit) => {
    let value = 0;
    while (/\p{Nd}/u.test(String.fromCharCode(digit.charCodeAt(0) - value - 1))) value++;
    return String(value % 10);
  });
}

function parseField(text: string, type: Type, format: string, zone: Zone): Value | undefined {
  if (isIntegral(type)) return parseInteger(withAsciiDigits(text), type.kind);
  switch (type.kind) {
    case 'boolean':
      return /^(?:true|false)$/i.test(text) ? text.length === 4 : undefined;
    case 'float':
    case 'double':
      return text === 'Inf' ? Infinity : text === '-Inf' ? -Infinity : parseJavaDouble(text);
    case 'decimal': {
      const exact = parseExact(withAsciiDigits(text).replaceAll(',', ''));
      return exact && fitDecimal(exact, type);
    }
    case 'date': {
      if (format === '') return parseDate(text);
      const micros = withPattern(text, format, undefined);
      return micros === undefined ? undefined : Number(floorDiv(micros, MICROS_PER_DAY));
    }
    default: {
      const inZone = type.kind === 'timestamp' ? zone : undefined;
      if (format !== '') return withPattern(text, format, inZone);
      return inZone === undefined && NAMES_A_ZONE.test(text) ? undefined : parseTimestamp(text, inZone);
    }
  }
}

export const parseCsvValue: JsFunction = ({ returns, zone }, text: string, format: string) => {
  // Spark still reads the `2020-01-02GMT` of its first versions, but never infers a type from it.
  const hasOldZone = format === '' && (returns.kind === 'date' || returns.kind === 'timestamp') && text.includes('GMT');
  const value = parseField(text, returns, format, zone);
  return value === undefined && hasOldZone ? parseField(text.replace('GMT', ''), returns, format, zone) : value;
};

/** The types that inference tries, in order. A decimal is only for whole numbers too long for a BIGINT. */
export const CSV_CANDIDATES: readonly Type[] = [INT, LONG, decimal(38, 0), DOUBLE, DATE, TIMESTAMP, BOOLEAN, STRING];

/** The position of the first candidate that holds the text. */
export const csvCandidate: JsFunction = ({ zone }, text: string, dateFormat: string, timestampFormat: string) =>
  CSV_CANDIDATES.findIndex((type) => {
    if (type.kind === 'decimal') return /^[+-]?\d{1,38}\.?$/.test(text);
    const format = type.kind === 'date' ? dateFormat || 'yyyy-MM-dd' : timestampFormat;
    return type.kind === 'string' || parseField(text, type, format, zone) !== undefined;
  });
