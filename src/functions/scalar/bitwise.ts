import { INT, isIntegral } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import type { ScalarFunction } from '../definition.js';
import { ANY, firstType, infix, INT_OR_LONG, INTEGRAL, wrapped } from '../shorthand.js';

function combining(name: string, shown: string, sql: (a: string, b: string) => string): ScalarFunction {
  return {
    name,
    example: [`6 ${name} 3`, shown],
    params: [ANY, ANY],
    label: infix(name),
    returns: firstType,
    total: true,
    prepare: (b, given) => {
      const args = b.widen(given).map((arg) => (arg.type.kind === 'void' ? b.cast(arg, INT) : arg));
      const type = firstType(...args);
      return isIntegral(type)
        ? args
        : b.mismatch('BINARY_OP_WRONG_TYPE', `the operator takes integers, not ${sqlName(type)}`);
    },
    sql: (_, a, b) => sql(a, b),
  };
}

/** Java shifts by the low bits of the distance, and drops what leaves the type. */
function shift(
  name: string,
  operator: string,
  shown: string,
  sql: (x: string, distance: string, bits: bigint) => string,
): ScalarFunction {
  return {
    name,
    aliases: [operator],
    example: [`${name}(-8, 1)`, shown],
    params: [INT_OR_LONG, INT],
    returns: firstType,
    total: true,
    label: (args, call) => (call.name === operator ? infix(operator)(args, call) : `${name}(${args.join(', ')})`),
    sql: (q, x, distance) => {
      const [kind, bits] = q.type.kind === 'long' ? (['long', 64n] as const) : (['integer', 32n] as const);
      return wrapped(sql(`CAST(${x} AS HUGEINT)`, `(${distance} & ${bits - 1n})`, bits), kind);
    },
  };
}

export const bitwise: readonly ScalarFunction[] = [
  combining('&', '2', (a, b) => `${a} & ${b}`),
  combining('|', '7', (a, b) => `${a} | ${b}`),
  combining('^', '5', (a, b) => `xor(${a}, ${b})`),
  {
    name: '~',
    example: ['~6', '-7'],
    params: [INTEGRAL],
    label: ([x]) => `~${x}`,
    returns: firstType,
    total: true,
    sql: (_, x) => `~ ${x}`,
  },
  shift('shiftleft', '<<', '-16', (x, distance) => `${x} * (CAST(1 AS HUGEINT) << ${distance})`),
  shift('shiftright', '>>', '-4', (x, distance) => `${x} >> ${distance}`),
  shift(
    'shiftrightunsigned',
    '>>>',
    '2147483644',
    (x, distance, bits) => `(${x} & ${(1n << bits) - 1n}) >> ${distance}`,
  ),
];
