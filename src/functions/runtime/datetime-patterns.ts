import { formatWithPattern } from '../../types/datetime/pattern-format.js';
import { parseWithPattern } from '../../types/datetime/pattern-parse.js';
import { parsePattern, type PatternPart } from '../../types/datetime/pattern.js';
import { KindlingError } from '../../types/errors.js';
import type { JsFunction } from '../definition.js';
import { ANSI_HINT } from '../shorthand.js';

/** A column's rows nearly always share one pattern. */
function lastPattern(use: 'format' | 'parse'): (pattern: string) => readonly PatternPart[] {
  let last = { pattern: '', parts: parsePattern('', use) };
  return (pattern) => {
    if (pattern !== last.pattern) last = { pattern, parts: parsePattern(pattern, use) };
    return last.parts;
  };
}

const [forFormat, forParse] = [lastPattern('format'), lastPattern('parse')];

export const format: JsFunction = ({ zone }, time: bigint, pattern: string) =>
  formatWithPattern(time, forFormat(pattern), zone);

export const tryParse: JsFunction = ({ zone, returns }, text: string, pattern: string) =>
  parseWithPattern(text, forParse(pattern), returns.kind === 'timestamp' ? zone : undefined);

export const parse: JsFunction = (context, text: string, pattern: string) => {
  const time = tryParse(context, text as never, pattern as never);
  if (time !== undefined || !context.ansi) return time;
  const clock = /H.*a/.test(pattern) ? " With AM and PM, hours are written 'hh', not 'HH'." : '';
  throw new KindlingError(
    'CANNOT_PARSE_TIMESTAMP',
    `'${text.slice(0, 200)}' does not match the pattern '${pattern}'.${clock} For NULL instead, use try_to_timestamp, ${ANSI_HINT}`,
  );
};

const STRFTIME: Readonly<Record<string, string>> = { yyyy: '%Y', MM: '%m', dd: '%d', HH: '%H', mm: '%M', ss: '%S' };

/** The same pattern for DuckDB, if it has only numbers of fixed width. They agree for the years 1000 to 9999. */
export function toStrftime(pattern: string): string | undefined {
  const pieces = parsePattern(pattern, 'format').map((part) => {
    if (part.kind === 'field') return STRFTIME[part.letter.repeat(part.count)];
    return part.kind === 'text' && /^[-/:. T_]+$/.test(part.text) ? part.text : undefined;
  });
  return pieces.length === 0 || pieces.includes(undefined) ? undefined : pieces.join('');
}
