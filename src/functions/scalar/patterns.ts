import { arrayOf, BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { AnalysisException } from '../../types/errors.js';
import type { Binder, ScalarFunction } from '../definition.js';
import { constantInteger, constantText, int, text, type Expr } from '../expression.js';
import { javaRegex } from '../runtime/java-regex.js';
import * as matching from '../runtime/matching.js';
import { named, requireInteger, requireText, viaJs } from '../shorthand.js';

/** A constant pattern is checked before any work starts. */
function checkRegex(_: Binder, args: Expr[]): Expr[] {
  const pattern = constantText(args[1]);
  if (pattern !== undefined) javaRegex(pattern);
  return args;
}

function escapeOf(arg: Expr | undefined): string {
  const escape = arg ? requireText(arg, 'the escape character of LIKE') : '\\';
  if (escape.length === 1) return escape;
  throw new AnalysisException('INVALID_ESC', `The escape of LIKE must be one character, and is '${escape}'.`);
}

export const patterns: readonly ScalarFunction[] = [
  {
    name: 'like',
    example: ["'kindling' LIKE 'k_nd%'", 'true'],
    params: [STRING, STRING, STRING],
    optional: 1,
    returns: BOOLEAN,
    total: true,
    label: ([s, pattern, escape = '\\']) => `${s} LIKE ${pattern}${escape === '\\' ? '' : ` ESCAPE '${escape}'`}`,
    sql: (q, s, pattern) => {
      const [constant, escape] = [constantText(q.args[1]), escapeOf(q.args[2])];
      if (constant !== undefined && !matching.checkLike(constant, escape).includes(escape))
        return `${s} LIKE ${pattern}`;
      const checked =
        constant === undefined
          ? q.js(matching.checkedLikePattern, STRING, [
              [pattern, STRING],
              [q.text(escape), STRING],
            ])
          : pattern;
      return `${s} LIKE ${checked} ESCAPE ${q.text(escape)}`;
    },
  },
  {
    name: 'ilike',
    example: ["'Kindling' ILIKE 'kIND%'", 'true'],
    params: [STRING, STRING, STRING],
    optional: 1,
    label: (args) => `ilike(${args.slice(0, 2).join(', ')})`,
    rewrite: (b, s, pattern, ...escape) => {
      const constant = constantText(pattern);
      return b.call(
        'like',
        b.call('lower', s),
        constant === undefined ? b.call('lower', pattern) : text(constant.toLowerCase()),
        ...escape,
      );
    },
  },
  {
    name: 'rlike',
    aliases: ['regexp', 'regexp_like'],
    example: ["'B02510' RLIKE '^B[0-9]+$'", 'true'],
    params: [STRING, STRING],
    prepare: checkRegex,
    label: (args, call) => named(call.name.toUpperCase())(args, call),
    returns: BOOLEAN,
    sql: viaJs(matching.rlike),
  },
  {
    name: 'regexp_extract',
    example: ["regexp_extract('gate 42', '([0-9]+)')", '42'],
    params: [STRING, STRING, INT],
    defaults: [int(1)],
    prepare: checkRegex,
    returns: STRING,
    sql: viaJs(matching.extract),
  },
  {
    name: 'regexp_extract_all',
    example: ["regexp_extract_all('4 or 5', '([0-9])')", '[4, 5]'],
    params: [STRING, STRING, INT],
    defaults: [int(1)],
    prepare: checkRegex,
    returns: arrayOf(STRING),
    sql: viaJs(matching.extractAll),
  },
  {
    name: 'regexp_replace',
    example: ["regexp_replace('a1b22', '[0-9]+', '<$0>')", 'a<1>b<22>'],
    params: [STRING, STRING, STRING, INT],
    defaults: [int(1)],
    prepare: (b, args) =>
      requireInteger(args[3], 'the position of regexp_replace') > 0
        ? checkRegex(b, args)
        : b.mismatch('VALUE_OUT_OF_RANGE', 'the position starts at 1'),
    returns: STRING,
    sql: viaJs(matching.replace),
  },
  {
    name: 'split',
    example: ["split('a, b,c', ', *')", '[a, b, c]'],
    params: [STRING, STRING, INT],
    defaults: [int(-1)],
    prepare: checkRegex,
    returns: arrayOf(STRING, false),
    sql: (q, s, separator) => {
      const isPlain = /^[\w ,;:/@=\t-]+$/.test(constantText(q.args[1]) ?? '') && (constantInteger(q.args[2]) ?? 1) <= 0;
      return isPlain ? `string_split(${s}, ${separator})` : q.js(matching.split);
    },
  },
];
