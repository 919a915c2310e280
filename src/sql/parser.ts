// The ways in: a statement, a script, an expression, a type, a schema, a column's name.
import type { Expression, Relation } from '../plan/unresolved.js';
import { structOf, type Type } from '../types/data-type.js';
import { AnalysisException } from '../types/errors.js';
import { Cursor } from './cursor.js';
import { parseField, parseType } from './data-types.js';
import { parseNamedExpression } from './expressions.js';
import { parseDefinition, parseQuery } from './queries.js';

export type Statement =
  | { readonly kind: 'query'; readonly query: Relation }
  | { readonly kind: 'createView'; readonly name: string; readonly query: Relation; readonly replace: boolean }
  | { readonly kind: 'dropView'; readonly name: string; readonly ifExists: boolean }
  | { readonly kind: 'set'; readonly key: string; readonly value?: string };

const OTHER_STATEMENTS =
  'ADD ALTER ANALYZE BEGIN CACHE CALL CLEAR COMMENT DECLARE DELETE DESC DESCRIBE EXECUTE EXPLAIN INSERT LIST LOAD MERGE MSCK REFRESH RESET SHOW TRUNCATE UNCACHE UPDATE USE'.split(
    ' ',
  );

function parseSet(cursor: Cursor): Statement {
  if (cursor.accept('TIME ZONE')) {
    if (cursor.peek().kind !== 'string') throw cursor.unexpected("a zone's name in quotes");
    return { kind: 'set', key: 'spark.sql.session.timeZone', value: cursor.next().value };
  }
  cursor.refuseAny('VAR', 'VARIABLE', '-');
  const { offset } = cursor.origin;
  let end = offset;
  while (!cursor.atEnd && !cursor.sees(';')) end = cursor.peek().offset + cursor.next().text.length;
  const [key = '', ...value] = cursor.sql.slice(offset, end).split('=');
  if (key.trim() === '') cursor.refuse('SET with no key');
  return { kind: 'set', key: key.trim(), ...(value.length > 0 ? { value: value.join('=').trim() } : {}) };
}

function parseCreate(cursor: Cursor): Statement {
  const replace = cursor.accept('OR REPLACE');
  if (!cursor.acceptOneOf('TEMPORARY VIEW', 'TEMP VIEW'))
    cursor.refuse(`CREATE ${cursor.word()}`, 'It has CREATE TEMPORARY VIEW.');
  return { kind: 'createView', replace, ...parseDefinition(cursor, () => parseQuery(cursor)) };
}

function parseOneStatement(cursor: Cursor): Statement {
  cursor.refuseAny(...OTHER_STATEMENTS);
  if (cursor.accept('SET')) return parseSet(cursor);
  if (cursor.accept('CREATE')) return parseCreate(cursor);
  if (!cursor.accept('DROP')) return { kind: 'query', query: parseQuery(cursor) };
  if (!cursor.accept('VIEW')) cursor.refuse(`DROP ${cursor.word()}`);
  return { kind: 'dropView', ifExists: cursor.accept('IF EXISTS'), name: cursor.name("a view's name") };
}

function parseWhole<T>(text: string, parse: (cursor: Cursor) => T, what: string): T {
  const cursor = new Cursor(text);
  const result = parse(cursor);
  if (!cursor.atEnd) throw cursor.unexpected(`the end of the ${what}`);
  return result;
}

function skipSemicolons(cursor: Cursor): void {
  while (cursor.sees(';')) cursor.next();
}

export function parseStatement(text: string): Statement {
  return parseWhole(
    text,
    (cursor) => {
      const statement = parseOneStatement(cursor);
      skipSemicolons(cursor);
      return statement;
    },
    'statement',
  );
}

/** Statements separated by semicolons. */
export function parseScript(text: string): Statement[] {
  const cursor = new Cursor(text);
  const statements: Statement[] = [];
  for (skipSemicolons(cursor); !cursor.atEnd; skipSemicolons(cursor)) {
    statements.push(parseOneStatement(cursor));
    if (!cursor.atEnd && !cursor.sees(';')) throw cursor.unexpected('the end of the statement');
  }
  return statements;
}

export function parseExpressionText(text: string): Expression {
  return parseWhole(text, parseNamedExpression, 'expression');
}

export function parseTypeText(text: string): Type {
  return parseWhole(text, parseType, 'type');
}

/** `a INT, b STRING`, or a single type such as `struct<a:int>`. */
export function parseDdl(text: string): Type {
  return parseWhole(
    text,
    (cursor) => {
      const isType =
        cursor.peek(1).kind === 'end' ||
        ['<', '<>', '('].includes(cursor.word(1)) ||
        (cursor.sees('INTERVAL') && /^(?:YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)$/.test(cursor.word(1)));
      return isType ? parseType(cursor) : structOf(cursor.list(() => parseField(cursor)));
    },
    'schema',
  );
}

/** `a.b`, or `` `a.b` `` for a name with a dot. Unlike SQL, any other character is part of the name. */
export function parseColumnName(name: string): string[] {
  const parts = [...`${name}.`.matchAll(/(?:`((?:[^`]|``)*)`|([^.`]+))\./gy)];
  if (name !== '' && parts.reduce((length, [part]) => length + part.length, 0) !== name.length + 1) {
    throw new AnalysisException(
      'INVALID_ATTRIBUTE_NAME_SYNTAX',
      `'${name}' is not a column's name. Put a name that holds dots in backticks, and double a backtick inside them.`,
    );
  }
  return name === '' ? [''] : parts.map(([, quoted, bare = '']) => quoted?.replaceAll('``', '`') ?? bare);
}
