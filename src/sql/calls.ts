// Function calls, and those of them that have a syntax of their own.
import type { Expression } from '../plan/unresolved.js';
import { BOOLEAN } from '../types/data-type.js';
import type { Origin } from '../types/origin.js';
import { Cursor } from './cursor.js';
import { parseType } from './data-types.js';
import { invoke, parseExpression, parseNamedExpression, parseValue } from './expressions.js';
import { literal, textLiteral } from './literals.js';
import { refuseSubquery } from './primaries.js';

type SpecialForm = (cursor: Cursor, name: string, origin: Origin) => Expression | undefined;

const CASTING_FUNCTIONS = /^(?:boolean|tinyint|smallint|int|bigint|float|double|decimal|date|timestamp|binary|string)$/;
const TIME_UNIT = /^(?:YEAR|QUARTER|MONTH|WEEK|DAY|DAYOFYEAR|HOUR|MINUTE|(?:MILLI|MICRO)?SECOND)$/;

/** The rest of the arguments, after commas or after the given keywords. */
function laterArguments(cursor: Cursor, ...keywords: string[]): Expression[] {
  if (cursor.accept(',')) return cursor.list(() => parseExpression(cursor));
  return keywords.flatMap((keyword) => (cursor.accept(keyword) ? [parseValue(cursor)] : []));
}

const cast: SpecialForm = (cursor, name, origin) => {
  const child = parseExpression(cursor);
  cursor.expect('AS');
  return { kind: 'cast', child, type: parseType(cursor), try: name === 'try_cast', origin };
};

const substring: SpecialForm = (cursor, name, origin) => {
  const text = parseExpression(cursor);
  return invoke(cursor.sees('FROM') ? 'substring' : name, [text, ...laterArguments(cursor, 'FROM', 'FOR')], origin);
};

/** With a bare unit and two more arguments, `datediff` is `timestampdiff`. */
const withUnit: SpecialForm = (cursor, name, origin) => {
  if (!TIME_UNIT.test(cursor.word()) || cursor.word(1) !== ',') return undefined;
  const unit = cursor.next().text;
  const args = laterArguments(cursor);
  if (args.length === 1) return invoke(name, [{ kind: 'column', parts: [unit], origin }, ...args], origin);
  return invoke(name.includes('add') ? 'timestampadd' : 'timestampdiff', [textLiteral(unit), ...args], origin);
};

const SPECIAL_FORMS = new Map<string, SpecialForm>(
  Object.entries<SpecialForm>({
    cast,
    try_cast: cast,
    substring,
    substr: substring,
    ...Object.fromEntries(
      ['timestampadd', 'dateadd', 'date_add', 'timestampdiff', 'datediff', 'date_diff', 'timediff'].map((name) => [
        name,
        withUnit,
      ]),
    ),
    extract(cursor, name, origin) {
      if (cursor.word(1) !== 'FROM') return undefined;
      const unit = cursor.peek().kind === 'string' ? cursor.next().value : cursor.name();
      return invoke(name, [textLiteral(unit), ...laterArguments(cursor, 'FROM')], origin);
    },
    position(cursor, name, origin) {
      const part = parseValue(cursor);
      return invoke(cursor.sees('IN') ? 'locate' : name, [part, ...laterArguments(cursor, 'IN')], origin);
    },
    trim(cursor, _, origin) {
      const side = cursor.acceptOneOf('BOTH', 'LEADING', 'TRAILING') ?? 'BOTH';
      const first = cursor.sees('FROM') ? [] : [parseExpression(cursor)];
      return invoke(
        { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' }[side],
        [...first, ...laterArguments(cursor, 'FROM')],
        origin,
      );
    },
    overlay: (cursor) => cursor.refuse('the function `overlay`'),
  }),
);

function parseOrdinaryCall(cursor: Cursor, name: string, origin: Origin): Expression {
  const distinct = cursor.accept('DISTINCT');
  if (!distinct && cursor.word(1) !== ')' && cursor.word(1) !== ',') cursor.accept('ALL');
  const args = cursor.sees(')')
    ? []
    : cursor.list(() => (name === 'struct' ? parseNamedExpression(cursor) : parseExpression(cursor)));
  const [child] = args;
  if (CASTING_FUNCTIONS.test(name) && child && args.length === 1)
    return { kind: 'cast', child, type: parseType(new Cursor(name)), asFunction: true, origin };
  return withNullTreatment(cursor, { kind: 'function', name, args, distinct, origin });
}

function withNullTreatment(cursor: Cursor, call: Expression): Expression {
  if (call.kind !== 'function' || !/^(?:first|last|any)(?:_value)?$/.test(call.name)) return call;
  const treatment = cursor.acceptOneOf('IGNORE NULLS', 'RESPECT NULLS');
  return treatment === 'IGNORE NULLS' ? { ...call, args: [...call.args, literal(true, BOOLEAN)] } : call;
}

export function parseCall(cursor: Cursor): Expression {
  const { origin } = cursor;
  const name = cursor.name().toLowerCase();
  if (name.startsWith('$')) throw cursor.unexpected("a function's name");
  if (name === 'exists') refuseSubquery(cursor);
  let call = cursor.bracketed(
    () => SPECIAL_FORMS.get(name)?.(cursor, name, origin) ?? parseOrdinaryCall(cursor, name, origin),
  );
  cursor.refuseAny('WITHIN GROUP');
  if (call.kind === 'function' && cursor.accept('FILTER ( WHERE')) {
    call = { ...call, filter: parseExpression(cursor) };
    cursor.expect(')');
  }
  call = withNullTreatment(cursor, call);
  if (cursor.sees('OVER') || cursor.sees('IGNORE NULLS') || cursor.sees('RESPECT NULLS'))
    cursor.refuse('window functions (OVER)');
  return call;
}
