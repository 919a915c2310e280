import { KindlingError } from '../../types/errors.js';
import type { JsFunction } from '../definition.js';
import { javaRegex } from './java-regex.js';
import { captured } from './repeated-groups.js';

export const rlike: JsFunction = (_, text: string, pattern: string) => javaRegex(pattern).test(text);

function group(pattern: string, match: RegExpMatchArray, index: number): string {
  if (index >= 0 && index < match.length) return captured(pattern, match, index);
  throw new KindlingError(
    'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
    `The regular expression has ${match.length - 1} groups, so there is no group ${index}. Group 0 is the whole match.`,
  );
}

export const extract: JsFunction = (_, text: string, pattern: string, index: number) => {
  const match = javaRegex(pattern).exec(text);
  return match ? group(pattern, match, index) : '';
};

export const extractAll: JsFunction = (_, text: string, pattern: string, index: number) =>
  Array.from(text.matchAll(javaRegex(pattern)), (match) => group(pattern, match, index));

/** `$1` and `${name}` are groups, and a backslash protects the next character. */
function expand(pattern: string, replacement: string, match: RegExpMatchArray): string {
  return replacement.replace(/\\(.?)|\$(\d+|\{\w+\})?/gsu, (token, letter?: string, reference?: string) => {
    if (letter) return letter;
    const name = reference?.slice(1, -1) ?? '';
    if (reference?.startsWith('{') && match.groups && name in match.groups) return captured(pattern, match, name);
    if (!reference || !(Number(reference[0]) < match.length)) {
      throw new KindlingError(
        'INVALID_REGEXP_REPLACE',
        `'${token}' in the replacement '${replacement}' names no group. Put a backslash before a plain $ or backslash.`,
      );
    }
    let digits = 1;
    while (digits < reference.length && Number(reference.slice(0, digits + 1)) < match.length) digits++;
    return captured(pattern, match, Number(reference.slice(0, digits))) + reference.slice(digits);
  });
}

export const replace: JsFunction = (_, text: string, pattern: string, replacement: string, position: number) => {
  if (position > 1 && position > text.length) return text;
  const regex = javaRegex(pattern);
  if (position === 1 && !/[$\\]/.test(replacement)) return text.replace(regex, replacement);
  const rest = text.slice(position - 1);
  let [result, end] = [text.slice(0, position - 1), 0];
  for (const match of rest.matchAll(regex)) {
    result += rest.slice(end, match.index) + expand(pattern, replacement, match);
    end = match.index + match[0].length;
  }
  return result + rest.slice(end);
};

export const split: JsFunction = (_, text: string, pattern: string, limit: number) => {
  const parts: string[] = [];
  let start = 0;
  for (const match of text.matchAll(javaRegex(pattern))) {
    if (parts.length === limit - 1 || (pattern === '' && match.index === text.length)) break;
    if (match.index === 0 && match[0] === '') continue;
    parts.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  return [...parts, text.slice(start)];
};

/** Raises for an escape that protects nothing, as Spark does. */
export const checkedLikePattern: JsFunction = (_, pattern: string, escape: string) => checkLike(pattern, escape);

export function checkLike(pattern: string, escape: string): string {
  for (let i = pattern.indexOf(escape); i >= 0; i = pattern.indexOf(escape, i + 2)) {
    const next = pattern[i + 1];
    if (next === '%' || next === '_' || next === escape) continue;
    const condition = `INVALID_FORMAT.${next === undefined ? 'ESC_AT_THE_END' : 'ESC_IN_THE_MIDDLE'}`;
    throw new KindlingError(
      condition,
      `In the LIKE pattern '${pattern}', the escape character must come before %, _ or itself.`,
    );
  }
  return pattern;
}
