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

const patterns = new Map<string, readonly PatternPart[]>();

function withPattern(text: string, format: string, zone: Zone | undefined): bigint | undefined {
  const pattern = patterns.get(format) ?? parsePattern(format, 'parse');
  patterns.set(format, pattern);
  return parseWithPattern(text, pattern, zone);
}

function parseField(text: string, type: Type, format: string, zone: Zone): Value | undefined {
  if (isIntegral(type)) return parseInteger(text, type.kind);
  switch (type.kind) {
    case 'boolean':
      return /^(?:true|false)$/i.test(text) ? text.length === 4 : undefined;
    case 'float':
    case 'double':
      return text === 'Inf' ? Infinity : text === '-Inf' ? -Infinity : parseJavaDouble(text);
    case 'decimal': {
      const exact = parseExact(text.replaceAll(',', ''));
      return exact && fitDecimal(exact, type);
    }
    case 'date': {
      if (format === '') return parseDate(text);
      const micros = withPattern(text, format, undefined);
      return micros === undefined ? undefined : Number(floorDiv(micros, MICROS_PER_DAY));
    }
    default: {
      const inZone = type.kind === 'timestamp' ? zone : undefined;
      return format === '' ? parseTimestamp(text, inZone) : withPattern(text, format, inZone);
    }
  }
}

export const parseCsvValue: JsFunction = ({ returns, zone }, text: string, format: string) =>
  parseField(text, returns, format, zone);

/** The types that inference tries, in order. A decimal is only for whole numbers too long for a BIGINT. */
export const CSV_CANDIDATES: readonly Type[] = [INT, LONG, decimal(38, 0), DOUBLE, DATE, TIMESTAMP, BOOLEAN, STRING];

/** The position of the first candidate that holds the text. */
export const csvCandidate: JsFunction = ({ zone }, text: string, dateFormat: string, timestampFormat: string) =>
  CSV_CANDIDATES.findIndex((type) => {
    if (type.kind === 'decimal') return /^[+-]?\d{1,38}$/.test(text);
    const format = type.kind === 'date' ? dateFormat || 'yyyy-MM-dd' : timestampFormat;
    return type.kind === 'string' || parseField(text, type, format, zone) !== undefined;
  });
