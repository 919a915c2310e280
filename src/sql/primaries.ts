// Literals, names, calls, CASE and brackets.
import type { Expression } from '../plan/unresolved.js';
import { BOOLEAN, VOID } from '../types/data-type.js';
import type { Origin } from '../types/origin.js';
import { parseCall } from './calls.js';
import type { Cursor } from './cursor.js';
import { endsItem, invoke, parseExpression, parseNamedExpression } from './expressions.js';
import {
  literal,
  parseIntervalLiteral,
  parseNumber,
  parseString,
  parseTypedLiteral,
  seesIntervalValue,
  textLiteral,
} from './literals.js';

/** Spark would take these as column names, and then complain of a column that nobody meant. */
const NEVER_COLUMNS = ['FROM', 'WHERE', 'SELECT', 'THEN', 'WHEN', 'ELSE', 'UNION', 'HAVING'];

export function refuseSubquery(cursor: Cursor): void {
  if (cursor.sees('( SELECT') || cursor.sees('( WITH'))
    cursor.refuse('a subquery inside an expression', 'Put it in FROM, and join it.');
}

function parseCase(cursor: Cursor, origin: Origin): Expression {
  const subject = cursor.sees('WHEN') ? undefined : parseExpression(cursor);
  const args: Expression[] = [];
  do {
    cursor.expect('WHEN');
    const condition = parseExpression(cursor);
    cursor.expect('THEN');
    args.push(subject ? invoke('=', [subject, condition], origin) : condition, parseExpression(cursor));
  } while (cursor.sees('WHEN'));
  if (cursor.accept('ELSE')) args.push(parseExpression(cursor));
  cursor.expect('END');
  return invoke('when', args, origin);
}

function parseStar(cursor: Cursor, parts: readonly string[], origin: Origin): Expression {
  if (cursor.sees('EXCEPT (') && cursor.word(2) !== 'SELECT') cursor.refuse('* EXCEPT');
  return { kind: 'star', parts, origin };
}

function parseColumn(cursor: Cursor, origin: Origin): Expression {
  const parts = [cursor.name()];
  while (cursor.accept('.')) {
    if (cursor.accept('*')) return parseStar(cursor, parts, origin);
    parts.push(cursor.name());
  }
  return { kind: 'column', parts, origin };
}

export function parsePrimary(cursor: Cursor): Expression {
  const { origin } = cursor;
  const { kind } = cursor.peek();
  if (kind === 'number') return parseNumber(cursor);
  if (kind === 'string') return textLiteral(parseString(cursor));
  if (kind === 'hint') cursor.refuse('hints in SQL', 'Use repartition, coalesce or F.broadcast.');
  if (cursor.accept('*')) return parseStar(cursor, [], origin);
  if (cursor.sees('(')) {
    refuseSubquery(cursor);
    const items = cursor.bracketed(() => cursor.list(() => parseNamedExpression(cursor)));
    return items.length === 1 && items[0] ? items[0] : invoke('$row', items, origin);
  }
  if (cursor.sees('?') || cursor.sees(':')) cursor.refuse('parameters in SQL');
  if (!cursor.seesName || NEVER_COLUMNS.includes(cursor.word())) throw cursor.unexpected('an expression');
  const constant = cursor.acceptOneOf('NULL', 'TRUE', 'FALSE');
  if (constant) return constant === 'NULL' ? literal(null, VOID) : literal(constant === 'TRUE', BOOLEAN);
  if (!endsItem(cursor, 1) && cursor.accept('CASE')) return parseCase(cursor, origin);
  if (cursor.sees('INTERVAL') && seesIntervalValue(cursor, 1)) return parseIntervalLiteral(cursor);
  return parseTypedLiteral(cursor) ?? (cursor.word(1) === '(' ? parseCall(cursor) : parseColumn(cursor, origin));
}
