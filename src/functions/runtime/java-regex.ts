// Java's regular expressions, rewritten for JavaScript. What cannot be rewritten is refused.
import { KindlingError, messageOf, unsupported } from '../../types/errors.js';

const LINE_END = '\\n\\r\\u0085\\u2028\\u2029';
const END_OF_INPUT = '(?![\\s\\S])';
const BEFORE_LAST_LINE_END = `(?=(?:\\r\\n|(?<!\\r)\\n|[\\r\\u0085\\u2028\\u2029])?${END_OF_INPUT})`;
// An accent belongs to the word of the letter that carries it.
const AFTER_WORD = '(?<=_|[\\p{L}\\p{Nd}]\\p{Mn}*)';
const BEFORE_WORD = '(?=[\\p{L}\\p{Nd}_]|\\p{Mn}(?<=[\\p{L}\\p{Nd}]\\p{Mn}+))';
const BOUNDARY = `(?:${AFTER_WORD}(?!${BEFORE_WORD})|(?!${AFTER_WORD})${BEFORE_WORD})`;

const CLASSES: Readonly<Record<string, string>> = {
  d: '0-9',
  w: 'a-zA-Z0-9_',
  s: ' \\t-\\r',
  v: '\\n-\\r\\u0085\\u2028\\u2029',
  h: ' \\t\\u00a0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000',
};
const POSIX: Readonly<Record<string, string>> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  ASCII: '\\x00-\\x7f',
  Space: ' \\t-\\r',
  Blank: ' \\t',
  Punct: '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e',
  Graph: '\\x21-\\x7e',
  Print: '\\x20-\\x7e',
  Cntrl: '\\x00-\\x1f\\x7f',
  XDigit: '0-9a-fA-F',
};
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b' };
const ANCHORS: Readonly<Record<string, string>> = {
  A: '(?<![\\s\\S])',
  z: END_OF_INPUT,
  Z: BEFORE_LAST_LINE_END,
  R: `(?:\\r\\n|[${CLASSES.v}])`,
  b: BOUNDARY,
  B: `(?:(?!${BOUNDARY}))`,
};

const TOKEN =
  /\\Q.*?(?:\\E|$)|\\(?:[pP](?:\{[^}]*\}|.)|x\{[\da-fA-F]+\}|x[\da-fA-F]{2}|u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|u[\da-fA-F]{4}|0[0-3]?[0-7]{1,2}|k<\w+>|.)|./suy;
const GROUP_OR_COUNT = /\(\?(?:[:=!]|<[=!]|<[a-zA-Z][a-zA-Z\d]*>)|\{\d+(?:,\d*)?\}/y;

const escaped = (letter: string): string => `\\u{${(letter.codePointAt(0) ?? 0).toString(16)}}`;

function invalid(pattern: string, reason: string): KindlingError {
  return new KindlingError(
    'INVALID_PARAMETER_VALUE.PATTERN',
    `The regular expression '${pattern.slice(0, 200)}' is not valid: ${reason}.`,
  );
}

/** The one character that a token stands for, if it does. */
function characterOf(token: string): string | undefined {
  if (!token.startsWith('\\')) return token;
  const body = token.slice(1);
  if (/^u.{4}\\u/.test(body)) return JSON.parse(`"${token}"`) as string;
  if (/^[xu]./.test(body)) return String.fromCodePoint(Math.min(parseInt(body.replace(/[xu{}]/g, ''), 16), 0x10ffff));
  if (/^0./.test(body)) return String.fromCodePoint(parseInt(body, 8));
  return /^[^a-zA-Z\d]/.test(body) ? body : CONTROLS[body];
}

/** A token such as `\d` or `\p{L}`, as a class that may stand inside another. */
function classOf(token: string, ignoreCase: boolean): string | undefined {
  const letter = token.charAt(1);
  const property = token.slice(2).replace(/[{}]/g, '');
  const category = /^(?:Is)?([LMNPSZC][a-z]?)$/.exec(property)?.[1];
  const isProperty = letter.toLowerCase() === 'p';
  if (isProperty && ignoreCase && /Lower|Upper|L[lut]/.test(property)) return undefined;
  const members = isProperty
    ? category
      ? `\\p{${category}}`
      : Object.hasOwn(POSIX, property) && POSIX[property]
    : CLASSES[letter.toLowerCase()];
  return members ? `[${letter === letter.toLowerCase() ? '' : '^'}${members}]` : undefined;
}

/** Java's `(?i)` folds ASCII letters only, so the other case is spelt out. */
function range(from: string, to: string, ignoreCase: boolean): string {
  const folded = Array.from(ignoreCase ? 'abcdefghijklmnopqrstuvwxyz' : '').filter((letter) =>
    [letter, letter.toUpperCase()].some((form) => form >= from && form <= to),
  );
  return `${escaped(from)}-${escaped(to)}${folded.map((letter) => letter + letter.toUpperCase()).join('')}`;
}

class Rewriter {
  private position: number;
  private readonly flags: string;

  constructor(private readonly pattern: string) {
    this.flags = /^\(\?([ism]+)\)/.exec(pattern)?.[1] ?? '';
    this.position = this.flags ? this.flags.length + 3 : 0;
  }

  /** One piece of JavaScript's syntax for each of Java's. */
  rewrite(): string[] {
    const pieces: string[] = [];
    for (let afterRepeat = false; this.position < this.pattern.length;) {
      const token = this.take(GROUP_OR_COUNT) ?? this.take(TOKEN) ?? '';
      if (afterRepeat && token === '+') this.refuse('possessive quantifiers');
      if (afterRepeat && token.startsWith('{')) this.refuse('a count after a quantifier');
      afterRepeat = /^(?:[*+?]|\{.+)$/.test(token);
      pieces.push(this.outsideClass(token));
    }
    return pieces;
  }

  private take(shape: RegExp): string | undefined {
    shape.lastIndex = this.position;
    const token = shape.exec(this.pattern)?.[0];
    this.position += token?.length ?? 0;
    return token;
  }

  private refuse(what: string): never {
    throw unsupported(`${what} in the regular expression '${this.pattern.slice(0, 200)}'`);
  }

  private literal(letter: string): string {
    return this.flags.includes('i') ? `[${range(letter, letter, true)}]` : escaped(letter);
  }

  private outsideClass(token: string): string {
    const multiline = this.flags.includes('m');
    if (token === '(' && this.pattern[this.position] === '?')
      this.refuse('atomic groups, or flags other than (?ism) at the start,');
    if (token === '\\' || token === '{') throw invalid(this.pattern, `'${token}' must be escaped`);
    if (token === '.') return this.flags.includes('s') ? '[\\s\\S]' : `[^${LINE_END}]`;
    if (token === '^') return multiline ? `(?:^|(?<=[${LINE_END}])(?<!\\r(?=\\n)))(?=[\\s\\S])` : '(?:^)';
    if (token === '$') return multiline ? `(?:(?=[${LINE_END}])(?<!\\r(?=\\n))|$)` : `(?:${BEFORE_LAST_LINE_END})`;
    if (token === '[') return this.characterClass();
    if (/^[()|*+?{]/.test(token)) return token;
    if (token.startsWith('\\Q'))
      return Array.from(token.replace(/^\\Q|\\E$/g, ''), (letter) => this.literal(letter)).join('');
    // A reference to a group that took no part matches nothing in Java, and the empty text in JavaScript.
    if (/^\\[1-9k]/.test(token) && !this.flags.includes('i') && !/\)[?*{]|\|/.test(this.pattern)) return `(?:${token})`;
    const letter = characterOf(token);
    if (letter !== undefined) return this.literal(letter);
    return ANCHORS[token.slice(1)] ?? classOf(token, this.flags.includes('i')) ?? this.refuse(token);
  }

  private characterClass(): string {
    let source = this.take(/\^/y) ? '[^' : '[';
    for (let first = true; ; first = false) {
      const token = this.take(TOKEN);
      if (token === undefined) throw invalid(this.pattern, 'a [ is not closed');
      if (token === ']' && !first) return `${source}]`;
      if (token === '&' && this.pattern[this.position] === '&') this.refuse('&& inside a class');
      const from = token === '[' ? undefined : characterOf(token);
      if (from === undefined)
        source +=
          token === '[' ? this.characterClass() : (classOf(token, this.flags.includes('i')) ?? this.refuse(token));
      else {
        const to = this.take(/-(?![[\]])/y) ? characterOf(this.take(TOKEN) ?? '') : from;
        if (!to) throw invalid(this.pattern, 'a range has no end');
        source += range(from, to, this.flags.includes('i'));
      }
    }
  }
}

export const rewrittenPieces = (pattern: string): readonly string[] => new Rewriter(pattern).rewrite();

const MAX_CACHED = 1000;
const compiled = new Map<string, RegExp>();

/** A global expression that matches as `pattern` does in Java. */
export function javaRegex(pattern: string): RegExp {
  let regex = compiled.get(pattern);
  if (!regex) {
    const source = new Rewriter(pattern).rewrite().join('');
    try {
      regex = new RegExp(source, 'gv');
    } catch (error) {
      if (/\(\?<?[=!][^()]*\)[*+?{]/.test(pattern))
        throw unsupported(`a quantifier after a lookaround in the regular expression '${pattern.slice(0, 200)}'`);
      throw invalid(pattern, messageOf(error).split(': ').at(-1)?.toLowerCase() ?? '');
    }
    if (compiled.size >= MAX_CACHED) compiled.clear();
    compiled.set(pattern, regex);
  }
  regex.lastIndex = 0;
  return regex;
}
