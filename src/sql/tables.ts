// The FROM clause.
import type { Expression, JoinType, Relation } from '../plan/unresolved.js';
import { isIntegral } from '../types/data-type.js';
import type { Cursor } from './cursor.js';
import { endsItem, parseExpression, seesClause } from './expressions.js';
import { parseQuery } from './queries.js';

const JOIN_TYPES: Readonly<Record<string, JoinType>> = {
  JOIN: 'inner',
  'INNER JOIN': 'inner',
  'CROSS JOIN': 'cross',
  'LEFT JOIN': 'left',
  'LEFT OUTER JOIN': 'left',
  'RIGHT JOIN': 'right',
  'RIGHT OUTER JOIN': 'right',
  'FULL JOIN': 'full',
  'FULL OUTER JOIN': 'full',
  'SEMI JOIN': 'semi',
  'LEFT SEMI JOIN': 'semi',
  'ANTI JOIN': 'anti',
  'LEFT ANTI JOIN': 'anti',
};
const QUERY_WORDS = ['UNION', 'EXCEPT', 'INTERSECT', 'MINUS', 'ORDER', 'LIMIT', 'OFFSET'];
const FILE_FORMATS = ['parquet', 'csv', 'json', 'text', 'orc', 'avro', 'xml', 'binaryfile', 'delta'];

export const parseNames = (cursor: Cursor): string[] => cursor.bracketed(() => cursor.list(() => cursor.name()));

/** `AS t(a, b)`, if it is there. */
export function parseTableAlias(cursor: Cursor, input: Relation): Relation {
  cursor.refuseAny('TABLESAMPLE');
  if (!cursor.accept('AS') && (!cursor.seesName || seesClause(cursor))) return input;
  const { origin } = cursor;
  const name = cursor.name('an alias');
  return {
    kind: 'alias',
    name,
    input: cursor.sees('(') ? { kind: 'nameColumns', input, names: parseNames(cursor), origin } : input,
  };
}

export function parseValues(cursor: Cursor): Relation {
  const { origin } = cursor;
  cursor.expect('VALUES');
  const cellsOf = (row: Expression): readonly Expression[] =>
    row.kind === 'function' && ['$row', 'struct'].includes(row.name) ? row.args : [row];
  return parseTableAlias(cursor, { kind: 'values', rows: cursor.list(() => cellsOf(parseExpression(cursor))), origin });
}

function parseRange(cursor: Cursor): Relation {
  const { origin } = cursor;
  if (!cursor.accept('RANGE')) cursor.refuse(`the table function \`${cursor.peek().text}\``);
  const bound = (): string => {
    const value = parseExpression(cursor);
    return value.kind === 'literal' && isIntegral(value.type)
      ? String(value.value)
      : cursor.refuse('anything but integer literals in range()');
  };
  const [first = '0', second, step = '1', partitions, extra] = cursor.bracketed(() => cursor.list(bound));
  if (extra !== undefined || Number(partitions) < 1)
    cursor.refuse('these arguments of range()', 'It takes a start, an end, a step and a number of partitions.');
  return {
    kind: 'range',
    start: second ? first : '0',
    end: second ?? first,
    step,
    origin,
    ...(partitions ? { partitions: Number(partitions) } : {}),
  };
}

export function parseTableName(cursor: Cursor): Relation {
  const { origin } = cursor;
  if (seesClause(cursor)) throw cursor.unexpected('a table');
  const parts = cursor.list(() => cursor.name('a table'), '.');
  const [format = '', path] = parts;
  const isFile = parts.length === 2 && path !== undefined && FILE_FORMATS.includes(format.toLowerCase());
  return isFile ? { kind: 'read', format, paths: [path], options: {}, origin } : { kind: 'table', parts, origin };
}

/** Whether the brackets ahead hold a query, and not joined tables. */
function seesSubquery(cursor: Cursor): boolean {
  if (['SELECT', 'WITH', 'TABLE', 'FROM'].includes(cursor.word(1))) return true;
  if (!['(', 'VALUES'].includes(cursor.word(1))) return false;
  // `((SELECT 1) a JOIN b)` and `((SELECT 1) UNION (SELECT 2))` differ only after the first table.
  for (let ahead = 1, depth = 1; depth > 0 && cursor.peek(ahead).kind !== 'end'; ahead++) {
    const word = cursor.word(ahead);
    if (depth === 1 && word === 'JOIN') return false;
    if (depth === 1 && QUERY_WORDS.includes(word)) return true;
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
  }
  return cursor.word(1) === 'VALUES';
}

function parseTable(cursor: Cursor): Relation {
  cursor.refuseAny('LATERAL');
  if (cursor.sees('VALUES') && !endsItem(cursor, 1) && cursor.peek(1).kind !== 'end') return parseValues(cursor);
  if (!cursor.sees('('))
    return parseTableAlias(cursor, cursor.word(1) === '(' ? parseRange(cursor) : parseTableName(cursor));
  const isQuery = seesSubquery(cursor);
  const input = cursor.bracketed(() => (isQuery ? parseQuery(cursor) : cursor.nested(() => parseJoins(cursor))));
  return parseTableAlias(cursor, isQuery ? { kind: 'alias', name: '__auto_generated_subquery_name', input } : input);
}

/** After a comma, joins go on from all that came before, as in Spark. */
function parseJoins(cursor: Cursor, before?: Relation): Relation {
  const first = parseTable(cursor);
  let left: Relation = before ? { kind: 'join', inputs: [before, first], how: 'cross' } : first;
  for (;;) {
    const { origin } = cursor;
    cursor.refuseAny('PIVOT', 'UNPIVOT', 'LATERAL VIEW');
    const natural = cursor.accept('NATURAL');
    const how = JOIN_TYPES[cursor.acceptOneOf(...Object.keys(JOIN_TYPES)) ?? ''];
    if (!how && natural) throw cursor.unexpected('JOIN');
    if (!how) return left;
    const join = { kind: 'join', inputs: [left, parseTable(cursor)], how, origin } as const;
    if (natural) left = { ...join, using: 'natural' };
    else if (cursor.accept('USING')) left = { ...join, using: parseNames(cursor) };
    else left = cursor.accept('ON') ? { ...join, on: parseExpression(cursor) } : join;
  }
}

export function parseFrom(cursor: Cursor): Relation {
  let relation = parseJoins(cursor);
  while (cursor.accept(',')) relation = parseJoins(cursor, relation);
  return relation;
}
