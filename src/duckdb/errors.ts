import { ANSI_HINT } from '../functions/shorthand.js';
import { internalError, KindlingError, messageOf } from '../types/errors.js';

/** DuckDB's message, Spark's name for the condition, and the way out. */
const KNOWN: readonly (readonly [RegExp, string, string])[] = [
  [/^(?:Binder|Catalog|INTERNAL) Error|syntax error/, 'INTERNAL_ERROR', 'This is a bug in Kindling.'],
  [/Overflow in \w+ of INT(?:8|16)\b/, 'BINARY_ARITHMETIC_OVERFLOW', `Use a wider type, ${ANSI_HINT}`],
  [/Overflow/i, 'ARITHMETIC_OVERFLOW', `Use a wider type, ${ANSI_HINT}`],
  [/Map keys must be unique/, 'DUPLICATED_MAP_KEY', 'Remove the repeated key.'],
  [/Map keys can ?not be NULL/, 'NULL_MAP_KEY', 'Remove the NULL key.'],
  [/map key list does not align/, 'MAP_KEY_VALUE_DIFF_SIZES', 'Give as many values as keys.'],
  [
    /^Out of Memory/,
    'UNABLE_TO_ACQUIRE_MEMORY',
    'Raise spark.executor.memory, or spark.driver.memory under a local master.',
  ],
  [
    /No space left on device|Disk quota exceeded/,
    'DISK_FULL',
    'Free some space, or set spark.local.dir to a larger disk.',
  ],
  [/^(?:IO|Permission) Error/, 'IO_ERROR', ''],
  [/^(?:Conversion|Out of Range) Error/, 'VALUE_OUT_OF_RANGE', ''],
  [/Max expression depth|memory exhausted/, 'NESTING_LIMIT_EXCEEDED', 'Split the query into steps.'],
  [
    /parquet|thrift|TProtocol|snappy|zstd|gzip|CSV|utf-?8|unicode|page/i,
    'FAILED_READ_FILE',
    'A file is damaged, or is not in that format.',
  ],
];

export function translateError(error: unknown): KindlingError {
  const message = messageOf(error);
  const [, condition, detail] = /^Invalid Input Error: \[([A-Z_.]+)\] (.*)$/s.exec(message) ?? [];
  if (condition !== undefined && detail !== undefined) return new KindlingError(condition, detail);
  const [line = ''] = message.split('\n');
  const cause = line.replace(/^[\w ]+ Error: /, '').replace(/[.!]?$/, '.');
  const known = KNOWN.find(([shape]) => shape.test(line));
  return known
    ? new KindlingError(known[1], `${cause} ${known[2]}`.trim(), { cause: error })
    : internalError(cause, { cause: error });
}
