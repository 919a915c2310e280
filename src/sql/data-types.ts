import {
  arrayOf,
  BINARY,
  BOOLEAN,
  BYTE,
  DATE,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  mapOf,
  MAX_PRECISION,
  SHORT,
  STRING,
  structOf,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
  type Field,
  type Type,
} from '../types/data-type.js';
import { didYouMean } from '../types/names.js';
import { intervalType } from '../types/type-json.js';
import type { Cursor } from './cursor.js';
import { syntaxError } from './lexer.js';

const NAMED_TYPES = new Map<string, Type>(
  Object.entries({
    VOID,
    BOOLEAN,
    BYTE,
    TINYINT: BYTE,
    SHORT,
    SMALLINT: SHORT,
    INT,
    INTEGER: INT,
    LONG,
    BIGINT: LONG,
    FLOAT,
    REAL: FLOAT,
    DOUBLE,
    STRING,
    BINARY,
    DATE,
    TIMESTAMP,
    TIMESTAMP_LTZ: TIMESTAMP,
    TIMESTAMP_NTZ,
    VARIANT: { kind: 'variant' },
  }),
);

function size(cursor: Cursor): number {
  if (!/^\d{1,9}$/.test(cursor.peek().text)) throw cursor.unexpected('a whole number');
  return Number(cursor.next().text);
}

function parseDecimal(cursor: Cursor): Type {
  const { offset } = cursor.origin;
  const [precision = 10, scale = 0, extra] = cursor.sees('(')
    ? cursor.bracketed(() => cursor.list(() => size(cursor)))
    : [];
  if (precision > MAX_PRECISION)
    throw syntaxError(
      cursor.sql,
      offset,
      `A DECIMAL has at most ${MAX_PRECISION} digits.`,
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
    );
  if (precision === 0 || scale > precision || extra !== undefined) {
    throw syntaxError(cursor.sql, offset, 'DECIMAL takes a precision of 1 or more, and a scale no larger than it.');
  }
  return decimal(precision, scale);
}

/** `DAY`, `DAY TO SECOND`; nothing if no unit lies ahead. */
export function parseIntervalUnits(cursor: Cursor): Type | undefined {
  const unit = (ahead: number): string => cursor.word(ahead).toLowerCase();
  if (!intervalType(unit(0), unit(0))) return undefined;
  const ranged = unit(1) === 'to';
  const type = intervalType(unit(0), unit(ranged ? 2 : 0));
  if (!type) throw cursor.unexpected('YEAR TO MONTH, or a range within DAY TO SECOND');
  for (let left = ranged ? 3 : 1; left > 0; left--) cursor.next();
  return type;
}

export function parseField(cursor: Cursor): Field {
  const name = cursor.name("a field's name");
  cursor.accept(':');
  const type = parseType(cursor);
  const nullable = !cursor.accept('NOT NULL');
  if (!cursor.accept('COMMENT')) return { name, type, nullable };
  if (cursor.peek().kind !== 'string') throw cursor.unexpected('a string');
  return { name, type, nullable, metadata: { comment: cursor.next().value } };
}

function angled<T>(cursor: Cursor, inner: () => T): T {
  cursor.expect('<');
  const result = cursor.nested(inner);
  cursor.expectClosingAngle();
  return result;
}

export function parseType(cursor: Cursor): Type {
  if (cursor.peek().kind !== 'word') throw cursor.unexpected('a data type');
  if (['TIME', 'GEOMETRY', 'GEOGRAPHY'].includes(cursor.word())) cursor.refuse(`the type ${cursor.word()}`);
  const { value: name, offset } = cursor.next();
  if (name === 'TIMESTAMP' && cursor.accept('WITHOUT TIME ZONE')) return TIMESTAMP_NTZ;
  if (name === 'STRING') cursor.refuseAny('COLLATE');
  switch (name) {
    case 'DECIMAL':
    case 'DEC':
    case 'NUMERIC':
      return parseDecimal(cursor);
    case 'CHAR':
    case 'CHARACTER':
    case 'VARCHAR':
      if (!cursor.sees('('))
        throw syntaxError(
          cursor.sql,
          offset,
          `${name} needs a length, as in ${name}(10). Or use STRING.`,
          'DATATYPE_MISSING_SIZE',
        );
      return { kind: name === 'VARCHAR' ? 'varchar' : 'char', length: cursor.bracketed(() => size(cursor)) };
    case 'INTERVAL':
      return parseIntervalUnits(cursor) ?? { kind: 'interval' };
    case 'ARRAY':
      return arrayOf(angled(cursor, () => parseType(cursor)));
    case 'MAP':
      return angled(cursor, () => {
        const key = parseType(cursor);
        cursor.expect(',');
        return mapOf(key, parseType(cursor));
      });
    case 'STRUCT':
      return structOf(cursor.accept('<>') ? [] : angled(cursor, () => cursor.list(() => parseField(cursor))));
  }
  const type = NAMED_TYPES.get(name);
  if (type) return type;
  throw syntaxError(
    cursor.sql,
    offset,
    `${name} is not a data type.${didYouMean(name, NAMED_TYPES.keys())}`,
    'UNSUPPORTED_DATATYPE',
  );
}
