import { BINARY, BOOLEAN, INT, isNested, LONG, STRING } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import type { Binder, JsFunction, Label, ScalarFunction, Template, TypeFamily } from '../definition.js';
import { constantInteger, int, text, type Expr } from '../expression.js';
import { printf } from '../runtime/printf.js';
import * as exact from '../runtime/text.js';
import { ANY, asOneStruct, either, firstType, native, NUMERIC, strict, TEXT_OR_BYTES, viaJs } from '../shorthand.js';

const MAX_INT = 2 ** 31 - 1;

/** Where Spark has a separate meaning for BINARY, which we do not. */
const TEXT: TypeFamily = {
  name: 'STRING',
  accepts: ({ kind }) => kind === 'string',
  otherwise: STRING,
  refuses: ['binary'],
};

/** DuckDB agrees with Spark on ASCII. */
function asciiFirst(name: string, otherwise: JsFunction): Template {
  return (q, s) => `CASE WHEN strlen(${s}) = length(${s}) THEN ${name}(${s}) ELSE ${q.js(otherwise)} END`;
}

const substring: Template = (q, s, position, length) => {
  const [from, count] = [constantInteger(q.args[1]), constantInteger(q.args[2])];
  if (from !== undefined && count !== undefined && from >= 0 && count >= 0)
    return `substring(${s}, ${Math.max(from, 1)}, ${count})`;
  const start = `CAST(CASE WHEN ${position} < 0 THEN length(${s}) + ${position} ELSE greatest(${position} - 1, 0) END AS BIGINT)`;
  const slice = (at: string): string =>
    `substring(${s}, greatest(${at}, 0) + 1, greatest(${length} + least(${at}, 0), 0))`;
  return strict([position, length], q.share(start, slice));
};

function trimming(name: string, side: string, charactersFirst: boolean, shown: string): ScalarFunction {
  const label: Label = ([first, second]) =>
    second === undefined ? `${name}(${first})` : `TRIM(${side} ${first} FROM ${second})`;
  return {
    name,
    example: [`concat('[', ${name}('  a '), ']')`, shown],
    params: [STRING, STRING],
    optional: 1,
    returns: STRING,
    total: true,
    ...(charactersFirst ? { label, prepare: (_: Binder, args: Expr[]) => args.toReversed() } : {}),
    sql: (_, s, characters = "' '") => `${name.replace('btrim', 'trim')}(${s}, ${characters})`,
  };
}

function padding(name: string, shown: string): ScalarFunction {
  return {
    name,
    example: [`${name}('7', 3, '0')`, shown],
    params: [TEXT, INT, STRING],
    defaults: [text(' ')],
    returns: STRING,
    total: true,
    sql: (_, s, length, pad) =>
      `CASE WHEN ${pad} = '' THEN ${strict([length], `substring(${s}, 1, greatest(${length}, 0))`)} ELSE ${name}(${s}, ${length}, ${pad}) END`,
  };
}

function searching(name: string, duckdbName: string, example: string): ScalarFunction {
  return {
    name,
    example: [`${name}('kindling', '${example}')`, 'true'],
    params: [TEXT, TEXT],
    returns: BOOLEAN,
    total: true,
    sql: native(duckdbName),
  };
}

function prepareConcat(binder: Binder, args: Expr[]): Expr[] {
  if (args.every(({ type }) => type.kind === 'array')) return binder.widen(args);
  if (args.some(({ type }) => isNested(type)))
    binder.mismatch('DATA_DIFF_TYPES', 'concat takes strings, binaries or arrays, all of one kind');
  return args.length > 0 && args.every(({ type }) => type.kind === 'binary')
    ? args
    : args.map((arg) => binder.cast(arg, STRING));
}

const TEXT_OR_LIST: TypeFamily = {
  name: 'STRING or ARRAY<STRING>',
  otherwise: STRING,
  accepts: (type) => type.kind === 'string' || (type.kind === 'array' && !isNested(type.element)),
};

export const strings: readonly ScalarFunction[] = [
  {
    name: 'upper',
    aliases: ['ucase'],
    example: ["upper('Maß')", 'MASS'],
    params: [STRING],
    returns: STRING,
    total: true,
    sql: asciiFirst('upper', exact.upper),
  },
  {
    name: 'lower',
    aliases: ['lcase'],
    example: ["lower('ÉTÉ')", 'été'],
    params: [STRING],
    returns: STRING,
    total: true,
    sql: asciiFirst('lower', exact.lower),
  },
  {
    name: 'initcap',
    example: ["initcap('new YORK')", 'New York'],
    params: [STRING],
    returns: STRING,
    total: true,
    sql: viaJs(exact.initcap),
  },
  {
    name: 'length',
    aliases: ['len', 'char_length', 'character_length'],
    example: ["length('café')", '4'],
    params: [TEXT_OR_BYTES],
    returns: INT,
    total: true,
    sql: (q, s) => `${q.typeOf(0).kind === 'binary' ? 'octet_length' : 'length'}(${s})`,
  },
  {
    name: 'octet_length',
    example: ["octet_length('café')", '5'],
    params: [TEXT_OR_BYTES],
    returns: INT,
    total: true,
    sql: (q, s) => `${q.typeOf(0).kind === 'binary' ? 'octet_length' : 'strlen'}(${s})`,
  },
  {
    name: 'substring',
    aliases: ['substr'],
    example: ["substring('kindling', -4, 3)", 'lin'],
    params: [TEXT, INT, INT],
    defaults: [int(MAX_INT)],
    returns: STRING,
    total: true,
    sql: substring,
  },
  {
    name: 'left',
    example: ["left('kindling', 4)", 'kind'],
    params: [TEXT, INT],
    rewrite: (b, s, length) => b.call('substring', s, int(1), length),
  },
  {
    name: 'right',
    example: ["right('kindling', 4)", 'ling'],
    params: [STRING, INT],
    returns: STRING,
    nullable: true,
    total: true,
    sql: (_, s, length) => strict([length], `substring(${s}, greatest(length(${s}) - ${length}, 0) + 1)`),
  },
  {
    name: 'substring_index',
    example: ["substring_index('a/b/c', '/', -1)", 'c'],
    params: [STRING, STRING, INT],
    returns: STRING,
    total: true,
    sql: viaJs(exact.substringIndex),
  },
  {
    name: 'split_part',
    example: ["split_part('a/b/c', '/', 2)", 'b'],
    params: [STRING, STRING, INT],
    returns: STRING,
    nullable: true,
    sql: (q, s, delimiter, index) => {
      const parts = `CASE WHEN ${delimiter} = '' THEN [${s}] ELSE string_split(${s}, ${delimiter}) END`;
      const zero = q.fail('INVALID_INDEX_OF_ZERO', 'The index of split_part is 0. The first part is 1.');
      return strict(
        [s, delimiter, index],
        `CASE WHEN ${index} = 0 THEN ${zero} ELSE coalesce(list_extract(${parts}, ${index}), '') END`,
      );
    },
  },
  trimming('trim', 'BOTH', true, '[a]'),
  trimming('ltrim', 'LEADING', true, '[a ]'),
  trimming('rtrim', 'TRAILING', true, '[  a]'),
  trimming('btrim', 'BOTH', false, '[a]'),
  padding('lpad', '007'),
  padding('rpad', '700'),
  {
    name: 'concat',
    example: ["concat('no', 1)", 'no1'],
    params: [ANY],
    optional: 1,
    variadic: true,
    prepare: prepareConcat,
    total: true,
    returns: (...args) => args[0]?.type ?? STRING,
    sql: (q, ...args) =>
      q.type.kind === 'array' ? strict(args, `list_concat(${args.join(', ')})`) : args.join(' || ') || "''",
  },
  {
    name: 'concat_ws',
    example: ["concat_ws('-', 'a', NULL, array('b', 'c'))", 'a-b-c'],
    params: [STRING, TEXT_OR_LIST],
    optional: 1,
    variadic: true,
    prepare: (b, args) =>
      args.map((arg) => (arg.type.kind === 'array' ? b.cast(arg, { ...arg.type, element: STRING }) : arg)),
    returns: STRING,
    nullable: ([separator]) => present(separator).nullable,
    total: true,
    sql: (q, separator, ...args) => {
      const joined = (list: string): string =>
        `list_reduce(list_append(list_filter(${list}, lambda item: item IS NOT NULL), NULL), lambda a, b: concat_ws(${separator}, a, b))`;
      return `concat_ws(${[separator, 'NULL', ...args.map((arg, i) => (q.typeOf(i + 1).kind === 'array' ? joined(arg) : arg))].join(', ')})`;
    },
  },
  {
    name: 'replace',
    example: ["replace('a-b', '-', '+')", 'a+b'],
    params: [STRING, STRING, STRING],
    defaults: [text('')],
    returns: STRING,
    total: true,
    sql: native('replace'),
  },
  {
    name: 'translate',
    example: ["translate('a-b', 'a-', 'A')", 'Ab'],
    params: [STRING, STRING, STRING],
    returns: STRING,
    total: true,
    sql: viaJs(exact.translate),
  },
  {
    name: 'repeat',
    example: ["repeat('ab', 2)", 'abab'],
    params: [STRING, INT],
    returns: STRING,
    sql: native('repeat'),
  },
  {
    name: 'space',
    example: ["concat('a', space(2), 'b')", 'a  b'],
    params: [INT],
    rewrite: (b, count) => b.call('repeat', text(' '), count),
  },
  {
    name: 'reverse',
    example: ["reverse('añb')", 'bña'],
    params: [{ ...TEXT, accepts: ({ kind }) => kind === 'string' || kind === 'array' }],
    returns: firstType,
    total: true,
    sql: (q, x) => (q.type.kind === 'array' ? `list_reverse(${x})` : asciiFirst('reverse', exact.reverse)(q, x)),
  },
  {
    name: 'instr',
    example: ["instr('kindling', 'in')", '2'],
    params: [STRING, STRING],
    refusedArguments: 2,
    returns: INT,
    total: true,
    sql: native('instr'),
  },
  {
    name: 'locate',
    aliases: ['position'],
    example: ["locate('in', 'kindling', 3)", '6'],
    params: [STRING, STRING, INT],
    defaults: [int(1)],
    returns: INT,
    total: true,
    nullable: (args) => args.slice(0, 2).some((arg) => arg.nullable),
    sql: (_, part, s, start) => {
      const found = `coalesce(nullif(instr(substring(${s}, ${start}), ${part}), 0) + ${start} - 1, 0)`;
      return `CASE WHEN ${start} IS NULL THEN 0 ELSE ${strict([part, s], `CASE WHEN ${start} < 1 THEN 0 WHEN ${part} = '' THEN 1 ELSE ${found} END`)} END`;
    },
  },
  searching('contains', 'contains', 'ndl'),
  searching('startswith', 'starts_with', 'kind'),
  searching('endswith', 'ends_with', 'ling'),
  { name: 'ascii', example: ["ascii('A')", '65'], params: [STRING], returns: INT, total: true, sql: native('ascii') },
  {
    name: 'chr',
    aliases: ['char'],
    example: ['chr(65)', 'A'],
    params: [LONG],
    returns: STRING,
    total: true,
    sql: (_, code) => `CASE WHEN ${code} < 0 THEN '' ELSE chr(CAST(${code} % 256 AS INTEGER)) END`,
  },
  {
    name: 'format_number',
    example: ['format_number(12345.678, 1)', '12,345.7'],
    params: [NUMERIC, { name: 'INT', accepts: ({ kind }) => kind === 'integer', otherwise: INT, refuses: ['string'] }],
    returns: STRING,
    nullable: true,
    total: true,
    sql: viaJs(exact.formatNumber),
  },
  {
    name: 'format_string',
    aliases: ['printf'],
    example: ["format_string('%s-%03d', 'gate', 7)", 'gate-007'],
    params: [STRING, ANY],
    optional: 1,
    variadic: true,
    returns: STRING,
    nullable: ([format]) => present(format).nullable,
    sql: (q, ...args) => q.js(printf, STRING, [asOneStruct(q, args)]),
  },
  {
    name: 'base64',
    example: ["base64('hi')", 'aGk='],
    params: [BINARY],
    returns: STRING,
    total: true,
    sql: viaJs(exact.base64),
  },
  {
    name: 'hex',
    example: ['hex(255)', 'FF'],
    params: [either(LONG, BINARY, STRING)],
    returns: STRING,
    total: true,
    sql: native('hex'),
  },
];
