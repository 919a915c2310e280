import { locate, ParseException } from '../types/errors.js';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'hint' | 'end';
  /** As written. */
  readonly text: string;
  /** A word in upper case; a string or a quoted name without its quotes and escapes. */
  readonly value: string;
  readonly offset: number;
}

const BLANK = /(?:\s+|--(?:\\\n|[^\r\n])*)/y;
const NUMBER = /(?:\d+\.\d*|\.\d+|\d+)(?:e[+-]?\d+)?(?:bd|[ysldf])?(?![\p{L}\d_])/iuy;
const WORD = /[\p{L}\d_]+/uy;
const SYMBOL = /<=>|>>>|<<|>>|<=|>=|<>|!=|==|!<|!>|\|\||\|>|::|->|=>|./suy;
const ESCAPES: Readonly<Record<string, string>> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

export function syntaxError(
  sql: string,
  offset: number,
  detail: string,
  condition = 'PARSE_SYNTAX_ERROR',
): ParseException {
  return locate(new ParseException(condition, detail), { sql, offset });
}

function matchAt(shape: RegExp, sql: string, offset: number): string | undefined {
  shape.lastIndex = offset;
  return shape.exec(sql)?.[0];
}

function unescape(body: string, quote: string): string {
  return body
    .replace(
      /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|([01][0-7]{2})|(.))|''|""/gs,
      (match, short?: string, long?: string, octal?: string, letter?: string) => {
        if (letter !== undefined) return ESCAPES[letter] ?? letter;
        if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
        const hex = short ?? long;
        return hex === undefined ? (match === quote + quote ? quote : match) : String.fromCodePoint(parseInt(hex, 16));
      },
    )
    .toWellFormed();
}

/** The offset just past the closing quote. */
function endOfQuoted(sql: string, start: number, raw: boolean): number {
  const quote = sql.charAt(start);
  for (let i = start + 1; i < sql.length; i++) {
    if (!raw && ((sql[i] === '\\' && quote !== '`') || (sql[i] === quote && sql[i + 1] === quote))) i++;
    else if (sql[i] === quote) return i + 1;
  }
  throw syntaxError(sql, start, `The ${quote} that opens here is never closed.`);
}

function endOfComment(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw syntaxError(sql, start, 'The comment that opens here is never closed with */.', 'UNCLOSED_BRACKETED_COMMENT');
}

function readToken(sql: string, offset: number, previous: Token | undefined): Token {
  const token = (kind: Token['kind'], text: string, value = text): Token => ({ kind, text, value, offset });
  const first = sql.charAt(offset);
  if (sql.startsWith('/*+', offset)) return token('hint', sql.slice(offset, endOfComment(sql, offset)));
  if (/^r['"]/i.test(sql.slice(offset, offset + 2))) {
    const text = sql.slice(offset, endOfQuoted(sql, offset + 1, true));
    return token('string', text, text.slice(2, -1));
  }
  if (`'"\``.includes(first)) {
    const text = sql.slice(offset, endOfQuoted(sql, offset, false));
    return first === '`'
      ? token('quoted', text, text.slice(1, -1).replaceAll('``', '`'))
      : token('string', text, unescape(text.slice(1, -1), first));
  }
  const followsName = first === '.' && previous?.kind === 'quoted';
  const number = followsName ? undefined : matchAt(NUMBER, sql, offset);
  if (number !== undefined) return token('number', number, number.toUpperCase());
  const word = matchAt(WORD, sql, offset);
  return word === undefined
    ? token('symbol', matchAt(SYMBOL, sql, offset) ?? first)
    : token('word', word, word.toUpperCase());
}

/** The last token is always `end`. */
export function tokenize(sql: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < sql.length;) {
    const blank = matchAt(BLANK, sql, offset);
    if (blank !== undefined) offset += blank.length;
    else if (sql.startsWith('/*', offset) && sql[offset + 2] !== '+') offset = endOfComment(sql, offset);
    else {
      const token = readToken(sql, offset, tokens.at(-1));
      tokens.push(token);
      offset += token.text.length;
    }
  }
  tokens.push({ kind: 'end', text: '', value: '', offset: sql.trimEnd().length });
  return tokens;
}
