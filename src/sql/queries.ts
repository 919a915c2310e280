import { asKey, ONE_ROW, type Expression, type Ordering, type Relation } from '../plan/unresolved.js';
import { firstDuplicate } from '../types/names.js';
import type { Cursor } from './cursor.js';
import { endsItem, parseExpression, parseNamedExpression } from './expressions.js';
import { syntaxError } from './lexer.js';
import { parseFrom, parseNames, parseTableName, parseValues } from './tables.js';

function parseKey(cursor: Cursor): Expression {
  const { origin } = cursor;
  return { origin, ...asKey(parseExpression(cursor)) };
}

function parseGroups(cursor: Cursor): readonly Expression[] | 'all' {
  if (!cursor.sees('ALL ,') && cursor.accept('ALL')) return 'all';
  const groups = cursor.list(() => {
    cursor.refuseAny('ROLLUP (', 'CUBE (', 'GROUPING SETS');
    return parseKey(cursor);
  });
  cursor.refuseAny('WITH ROLLUP', 'WITH CUBE', 'GROUPING SETS');
  return groups;
}

function parseSelect(cursor: Cursor): Relation {
  const { origin } = cursor;
  cursor.expect('SELECT');
  const distinct = !endsItem(cursor, 1) && cursor.acceptOneOf('DISTINCT', 'ALL') === 'DISTINCT';
  const items = cursor.list(() => parseNamedExpression(cursor));
  let input = cursor.accept('FROM') ? parseFrom(cursor) : ONE_ROW;
  if (cursor.accept('WHERE')) input = { kind: 'filter', input, condition: parseExpression(cursor) };
  const groups = cursor.accept('GROUP BY') ? parseGroups(cursor) : cursor.sees('HAVING') ? [] : undefined;
  let relation: Relation = groups
    ? { kind: 'aggregate', input, groups, items, origin }
    : { kind: 'select', input, items, origin };
  if (cursor.accept('HAVING'))
    relation = { kind: 'filter', input: relation, condition: parseExpression(cursor), having: true };
  cursor.refuseAny('WINDOW', 'QUALIFY');
  return distinct ? { kind: 'distinct', input: relation, origin } : relation;
}

function parseTerm(cursor: Cursor): Relation {
  if (cursor.sees('(')) return cursor.bracketed(() => parseQuery(cursor));
  if (cursor.sees('VALUES')) return parseValues(cursor);
  if (cursor.sees('FROM')) cursor.refuse('a query that starts with FROM', 'Start it with SELECT.');
  return cursor.accept('TABLE') ? parseTableName(cursor) : parseSelect(cursor);
}

function parseUnions(cursor: Cursor): Relation {
  let left = parseTerm(cursor);
  for (let { origin } = cursor; cursor.accept('UNION'); { origin } = cursor) {
    const keepsAll = cursor.acceptOneOf('ALL', 'DISTINCT') === 'ALL';
    const union: Relation = { kind: 'union', inputs: [left, parseTerm(cursor)], origin };
    left = keepsAll ? union : { kind: 'distinct', input: union, origin };
  }
  cursor.refuseAny('INTERSECT', 'EXCEPT', 'MINUS');
  return left;
}

function parseOrdering(cursor: Cursor): Ordering {
  if (cursor.sees('ALL')) cursor.refuse('ORDER BY ALL');
  const expression = parseKey(cursor);
  const ascending = cursor.acceptOneOf('ASC', 'DESC') !== 'DESC';
  const nulls = cursor.acceptOneOf('NULLS FIRST', 'NULLS LAST');
  return { expression, ascending, nullsFirst: nulls ? nulls === 'NULLS FIRST' : ascending };
}

function parseOrderedQuery(cursor: Cursor): Relation {
  let input = parseUnions(cursor);
  const { origin } = cursor;
  if (cursor.accept('ORDER BY'))
    input = { kind: 'sort', input, order: cursor.list(() => parseOrdering(cursor)), origin };
  cursor.refuseAny('SORT BY', 'CLUSTER BY', 'DISTRIBUTE BY', '|>');
  const limit = cursor.accept('LIMIT') && !cursor.accept('ALL') ? { limit: parseExpression(cursor) } : undefined;
  const offset = cursor.accept('OFFSET') ? { offset: parseExpression(cursor) } : undefined;
  return (limit ?? offset) ? { kind: 'limit', input, ...limit, ...offset, origin } : input;
}

/** `name (a, b) AS query`, as a CTE or a view has it. */
export function parseDefinition(cursor: Cursor, body: () => Relation): { name: string; query: Relation } {
  const { origin } = cursor;
  const name = cursor.name();
  const names = cursor.sees('(') && cursor.word(1) !== 'SELECT' ? parseNames(cursor) : undefined;
  cursor.refuseAny('USING');
  cursor.accept('AS');
  const input = body();
  return { name, query: names ? { kind: 'nameColumns', input, names, origin } : input };
}

export function parseQuery(cursor: Cursor): Relation {
  return cursor.nested(() => {
    const { offset } = cursor.origin;
    cursor.refuseAny('WITH RECURSIVE');
    if (!cursor.accept('WITH')) return parseOrderedQuery(cursor);
    const ctes = cursor.list(() => parseDefinition(cursor, () => cursor.bracketed(() => parseQuery(cursor))));
    const repeated = firstDuplicate(ctes.map(({ name }) => name));
    if (repeated !== undefined)
      throw syntaxError(cursor.sql, offset, `WITH defines \`${repeated}\` twice.`, 'DUPLICATED_CTE_NAMES');
    return { kind: 'with', ctes, input: parseOrderedQuery(cursor) };
  });
}
