import { at, locate, present, unsupported, type ParseException } from '../types/errors.js';
import { checkNesting } from '../types/limits.js';
import type { SqlOrigin } from '../types/origin.js';
import { syntaxError, tokenize, type Token } from './lexer.js';

/** The parser's place in the text. Where a method takes `words`, they are keywords or symbols, separated by spaces. */
export class Cursor {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(readonly sql: string) {
    this.tokens = tokenize(sql);
  }

  peek(ahead = 0): Token {
    return present(this.tokens[this.position + ahead] ?? this.tokens.at(-1));
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.position++;
    return token;
  }

  get origin(): SqlOrigin {
    return { sql: this.sql, offset: this.peek().offset };
  }

  get atEnd(): boolean {
    return this.peek().kind === 'end';
  }

  /** The keyword or symbol that lies ahead, or nothing if another kind of token does. */
  word(ahead = 0): string {
    const { kind, value } = this.peek(ahead);
    return kind === 'word' || kind === 'symbol' ? value : '';
  }

  sees(words: string): boolean {
    return words.split(' ').every((word, i) => this.word(i) === word);
  }

  accept(words: string): boolean {
    const seen = this.sees(words);
    if (seen) this.position += words.split(' ').length;
    return seen;
  }

  acceptOneOf<const Words extends string>(...choices: readonly Words[]): Words | undefined {
    return choices.find((words) => this.accept(words));
  }

  expect(words: string): void {
    for (const word of words.split(' '))
      if (!this.accept(word)) throw this.unexpected(/^\w/.test(word) ? word : `'${word}'`);
  }

  /** Takes one `>` from a token such as `>>`, which closes nested types. */
  expectClosingAngle(): void {
    const token = this.peek();
    if (token.kind !== 'symbol' || !/^>>+$/.test(token.text)) return this.expect('>');
    this.tokens[this.position] = {
      kind: 'symbol',
      text: token.text.slice(1),
      value: token.text.slice(1),
      offset: token.offset + 1,
    };
  }

  get seesName(): boolean {
    return this.peek().kind === 'word' || this.peek().kind === 'quoted';
  }

  name(what = 'a name'): string {
    if (!this.seesName) throw this.unexpected(what);
    const token = this.next();
    return token.kind === 'word' ? token.text : token.value;
  }

  list<T>(item: () => T, separator = ','): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  bracketed<T>(inner: () => T): T {
    this.expect('(');
    const result = inner();
    this.expect(')');
    return result;
  }

  /** Parses one level deeper, up to the limit. */
  nested<T>(inner: () => T): T {
    at(this.origin, () => checkNesting(++this.depth, 'SQL text'));
    const result = inner();
    this.depth--;
    return result;
  }

  unexpected(expected: string): ParseException {
    const { kind, text, offset } = this.peek();
    const found = kind === 'end' ? 'end of input' : `'${text.slice(0, 40)}'`;
    return syntaxError(this.sql, offset, `Syntax error at or near ${found}: expected ${expected}.`);
  }

  refuse(feature: string, wayOut?: string): never {
    throw locate(unsupported(feature, wayOut), this.origin);
  }

  /** Refuses the first of these clauses that lies ahead. */
  refuseAny(...clauses: readonly string[]): void {
    const clause = clauses.find((words) => this.sees(words));
    if (clause !== undefined) this.refuse(clause.replace(/ \($/, ''));
  }
}
