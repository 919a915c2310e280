// Java's datetime patterns, as Spark restricts them.
import { KindlingError, unsupported } from '../errors.js';

export type PatternPart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'field'; readonly letter: string; readonly count: number }
  | { readonly kind: 'optional'; readonly parts: readonly PatternPart[] };

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** How often each letter may repeat. */
const MAX_COUNT: Readonly<Record<string, number>> = {
  y: 6,
  M: 4,
  L: 4,
  d: 2,
  D: 3,
  E: 4,
  Q: 4,
  q: 2,
  a: 1,
  H: 2,
  h: 2,
  K: 2,
  k: 2,
  m: 2,
  s: 2,
  S: 9,
  X: 5,
  x: 5,
  Z: 5,
};
const NOT_BUILT = 'GFVzO';
const FORMAT_ONLY = 'EQq';
const MAX_LENGTH = 1000;

/** Spark's condition for a pattern that Spark 2 accepted. */
const NO_LONGER = 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION';

function invalid(pattern: string, reason: string, condition = 'INVALID_DATETIME_PATTERN'): KindlingError {
  return new KindlingError(condition, `The datetime pattern '${pattern.slice(0, 80)}' is not valid: ${reason}.`);
}

function fieldPart(pattern: string, run: string, parsing: boolean): PatternPart {
  const letter = run.charAt(0);
  if (NOT_BUILT.includes(letter) || run === 'ZZZZ') throw unsupported(`'${run}' in the datetime pattern '${pattern}'`);
  if ('YWwuec'.includes(letter))
    throw invalid(
      pattern,
      `'${letter}' counts by weeks, which Spark refuses. Use 'y' for the year, or extract`,
      NO_LONGER,
    );
  const condition = 'QqxX'.includes(letter) ? undefined : NO_LONGER;
  const most = MAX_COUNT[letter];
  if (most === undefined) throw invalid(pattern, `'${letter}' is not a pattern letter. Put text in single quotes`);
  if (run.length > most) throw invalid(pattern, `'${letter}' may repeat at most ${most} times`, condition);
  if (parsing && FORMAT_ONLY.includes(letter))
    throw invalid(pattern, `'${letter}' can only be used for formatting`, condition);
  return { kind: 'field', letter, count: run.length };
}

export function parsePattern(pattern: string, use: 'format' | 'parse'): readonly PatternPart[] {
  if (pattern.length > MAX_LENGTH) throw invalid(pattern, `it is longer than ${MAX_LENGTH} characters`);
  const root: PatternPart[] = [];
  const open = [root];
  for (const [token] of pattern.matchAll(/([A-Za-z])\1*|'(?:[^']|'')*'|./gs)) {
    const parts = open.at(-1) ?? root;
    if (/^[A-Za-z]/.test(token)) parts.push(fieldPart(pattern, token, use === 'parse'));
    else if (token === "'") throw invalid(pattern, 'a quote is not closed');
    else if (token === "''") parts.push({ kind: 'text', text: "'" });
    else if (token.startsWith("'")) parts.push({ kind: 'text', text: token.slice(1, -1).replaceAll("''", "'") });
    else if (token === '[') {
      const inner: PatternPart[] = [];
      parts.push({ kind: 'optional', parts: inner });
      open.push(inner);
    } else if (token === ']' && open.length > 1) open.pop();
    else if (']{}#'.includes(token)) throw invalid(pattern, `'${token}' is reserved. Put it in single quotes`);
    else parts.push({ kind: 'text', text: token });
  }
  return root;
}
