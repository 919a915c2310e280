// Operators, from the loosest to the tightest.
import type { Expression } from '../plan/unresolved.js';
import { BOOLEAN } from '../types/data-type.js';
import type { Origin } from '../types/origin.js';
import type { Cursor } from './cursor.js';
import { parseType } from './data-types.js';
import { syntaxError } from './lexer.js';
import { literal, parseNumber, textLiteral } from './literals.js';
import { parsePrimary, refuseSubquery } from './primaries.js';

export const invoke = (name: string, args: readonly Expression[], origin: Origin): Expression => ({
  kind: 'function',
  name,
  args,
  origin,
});

const BINARY_LEVELS: readonly (readonly string[])[] = [
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>', '>>>'],
  ['+', '-', '||'],
  ['*', '/', '%', 'DIV'],
];
const COMPARISONS = ['=', '==', '<=>', '<>', '!=', '<', '<=', '>', '>=', '!<', '!>'];
const LEVELS = new Map(
  [COMPARISONS, ...BINARY_LEVELS].flatMap((operators, level) =>
    operators.map((operator) => [operator, level] as const),
  ),
);
const FUNCTION_NAMES: Readonly<Record<string, string>> = { '||': 'concat', '!<': '>=', '!>': '<=' };

/** Words that may start a clause, and so end an expression. */
const CLAUSE_WORDS = new Set(
  (
    'FROM WHERE GROUP HAVING ORDER LIMIT OFFSET UNION EXCEPT INTERSECT MINUS WINDOW QUALIFY SORT CLUSTER DISTRIBUTE LATERAL JOIN INNER LEFT RIGHT ' +
    'FULL CROSS NATURAL SEMI ANTI ON USING PIVOT UNPIVOT TABLESAMPLE SELECT'
  ).split(' '),
);

/** Whether an item of a list ends there, so that a keyword before it can only be a name. */
export const endsItem = (cursor: Cursor, ahead: number): boolean => [',', ')', 'FROM'].includes(cursor.word(ahead));

/** Spark reserves no keyword, so one starts a clause only if the clause could go on. */
export function seesClause(cursor: Cursor): boolean {
  const word = cursor.word();
  if (['GROUP', 'ORDER', 'SORT', 'CLUSTER', 'DISTRIBUTE'].includes(word)) return cursor.word(1) === 'BY';
  if (word === 'WINDOW') return cursor.word(2) === 'AS';
  return CLAUSE_WORDS.has(word) && (['FROM', 'WHERE', 'SELECT'].includes(word) || !endsItem(cursor, 1));
}

function parsePostfix(cursor: Cursor, start: Expression): Expression {
  let expression = start;
  for (;;) {
    const { origin } = cursor;
    if (cursor.accept('[')) {
      expression = { kind: 'extract', child: expression, key: parseExpression(cursor), origin };
      cursor.expect(']');
    } else if (cursor.accept('.'))
      expression = { kind: 'extract', child: expression, key: textLiteral(cursor.name("a field's name")), origin };
    else if (cursor.accept('::')) expression = { kind: 'cast', child: expression, type: parseType(cursor), origin };
    else {
      cursor.refuseAny('COLLATE');
      if (cursor.sees('->')) cursor.refuse('lambda functions');
      if (cursor.sees('=>')) cursor.refuse('named arguments');
      return expression;
    }
  }
}

function parseUnary(cursor: Cursor): Expression {
  const { origin } = cursor;
  const operator = cursor.acceptOneOf('-', '+', '~');
  if (operator === undefined) return parsePostfix(cursor, parsePrimary(cursor));
  if (operator === '-' && cursor.peek().kind === 'number') return parsePostfix(cursor, parseNumber(cursor, '-'));
  return invoke(
    { '-': '$negate', '+': 'positive', '~': '~' }[operator],
    [cursor.nested(() => parseUnary(cursor))],
    origin,
  );
}

/** An expression with no AND, OR, NOT, IN or LIKE at its top. */
export function parseValue(cursor: Cursor, lowest = 0): Expression {
  let left = parseUnary(cursor);
  for (
    let level = LEVELS.get(cursor.word());
    level !== undefined && level >= lowest;
    level = LEVELS.get(cursor.word())
  ) {
    const { origin } = cursor;
    const operator = cursor.next().value;
    const args = [left, parseValue(cursor, level + 1)];
    left = ['<>', '!='].includes(operator)
      ? invoke('not', [invoke('=', args, origin)], origin)
      : invoke(FUNCTION_NAMES[operator] ?? operator, args, origin);
  }
  return left;
}

/** What follows IS and perhaps NOT. */
function parseTest(cursor: Cursor, subject: Expression, origin: Origin): Expression {
  const negated = cursor.accept('NOT');
  if (cursor.acceptOneOf('NULL', 'UNKNOWN')) return invoke(negated ? 'isnotnull' : 'isnull', [subject], origin);
  const truth = cursor.acceptOneOf('TRUE', 'FALSE');
  if (!truth && !cursor.accept('DISTINCT FROM')) throw cursor.unexpected('NULL, TRUE, FALSE or DISTINCT FROM');
  const same = invoke('<=>', [subject, truth ? literal(truth === 'TRUE', BOOLEAN) : parseValue(cursor)], origin);
  return negated === (truth !== undefined) ? invoke('not', [same], origin) : same;
}

function parseOperands(cursor: Cursor, operator: string): Expression[] {
  if (operator === 'IN') {
    refuseSubquery(cursor);
    if (cursor.sees('( )'))
      throw syntaxError(
        cursor.sql,
        cursor.origin.offset,
        'IN needs one or more values.',
        'INVALID_SQL_SYNTAX.EMPTY_IN_PREDICATE',
      );
    return cursor.bracketed(() => cursor.list(() => parseExpression(cursor)));
  }
  if (['ANY', 'SOME', 'ALL'].includes(cursor.word()) && cursor.word(1) === '(')
    cursor.refuse(`${operator} ${cursor.word()}`);
  const first = parseValue(cursor);
  if (operator === 'BETWEEN') cursor.expect('AND');
  return operator === 'BETWEEN' || cursor.accept('ESCAPE') ? [first, parseValue(cursor)] : [first];
}

function parsePredicate(cursor: Cursor): Expression {
  const { origin: start } = cursor;
  if (cursor.acceptOneOf('NOT', '!')) return invoke('not', [cursor.nested(() => parsePredicate(cursor))], start);
  const subject = parseValue(cursor);
  const { origin } = cursor;
  if (cursor.accept('IS')) return parseTest(cursor, subject, origin);
  const negated = cursor.sees('NOT');
  const operator = cursor.word(negated ? 1 : 0);
  if (!['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP'].includes(operator)) return subject;
  cursor.expect(negated ? `NOT ${operator}` : operator);
  const test = invoke(
    operator === 'REGEXP' ? 'rlike' : operator,
    [subject, ...parseOperands(cursor, operator)],
    origin,
  );
  return negated ? invoke('not', [test], origin) : test;
}

/** A long chain becomes a balanced tree, as in Spark, so that it does not count as deep. */
function parseChain(cursor: Cursor, connective: 'AND' | 'OR', operand: () => Expression): Expression {
  const { origin } = cursor;
  const balance = (items: readonly Expression[]): Expression => {
    const half = Math.ceil(items.length / 2);
    return items.length === 1 && items[0]
      ? items[0]
      : invoke(connective.toLowerCase(), [balance(items.slice(0, half)), balance(items.slice(half))], origin);
  };
  return balance(cursor.list(operand, connective));
}

export function parseExpression(cursor: Cursor): Expression {
  return cursor.nested(() => parseChain(cursor, 'OR', () => parseChain(cursor, 'AND', () => parsePredicate(cursor))));
}

/** An expression, and its alias if it has one. */
export function parseNamedExpression(cursor: Cursor): Expression {
  const child = parseExpression(cursor);
  const { origin } = cursor;
  if (cursor.accept('AS') || (cursor.seesName && !seesClause(cursor)))
    return { kind: 'alias', child, name: cursor.name('an alias'), origin };
  return child;
}
