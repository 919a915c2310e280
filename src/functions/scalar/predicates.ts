import { BOOLEAN, DOUBLE, FLOAT, isIntegral, isNumeric, isOrderable, type Type } from '../../types/data-type.js';
import { present } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import { parseExact, rescale } from '../../types/values/decimal.js';
import { comparisonType } from '../coercion.js';
import type { Binder, Label, LoweredFunction, ScalarFunction } from '../definition.js';
import { constantInteger, type Expr } from '../expression.js';
import { ANY, either, infix, ORDERABLE, widenAll } from '../shorthand.js';

/** Spark 3 lets a boolean equal a number. */
function booleanAsNumber(a: Type, b: Type): Type | undefined {
  return a.kind === 'boolean' && isNumeric(b) ? b : b.kind === 'boolean' && isNumeric(a) ? a : undefined;
}

function comparable(isEquality: boolean): (binder: Binder, args: Expr[]) => Expr[] {
  return (binder, args) => {
    const [a, b] = [present(args[0]).type, present(args[1]).type];
    const type = comparisonType(a, b, binder.ansi) ?? (isEquality && !binder.ansi ? booleanAsNumber(a, b) : undefined);
    if (!type)
      return binder.mismatch(
        'BINARY_OP_DIFF_TYPES',
        `${sqlName(a)} cannot be compared with ${sqlName(b)}. Cast one side`,
      );
    if (!isOrderable(type)) binder.mismatch('INVALID_ORDERING_TYPE', `values of ${sqlName(type)} cannot be compared`);
    return args.map((arg) => binder.cast(arg, type));
  };
}

/** Spark compares an integer with a decimal literal by rounding the literal, and the column's name shows it. */
function orderingLabel(operator: string): Label {
  return (labels, call) => {
    const shown = call.args.map((arg, i) => {
      const isRounded =
        arg.kind === 'literal' && arg.type.kind === 'decimal' && isIntegral(present(call.args[1 - i]).type);
      const exact = isRounded ? parseExact(String(arg.value)) : undefined;
      const isDown = ['>', '<='].includes(operator) === (i === 1);
      return exact ? String(rescale(exact, 0, isDown ? 'floor' : 'ceiling')) : present(labels[i]);
    });
    return infix(operator)(shown, call);
  };
}

/** Spark 3 reads `flag = 1` as `flag`, and `flag = 0` as `NOT flag`. */
const equalityLabel: Label = (labels, call) => {
  const side = call.args.findIndex(({ type }) => type.kind === 'boolean');
  const number = side < 0 ? undefined : constantInteger(call.args[1 - side]);
  return number === 1 ? present(labels[side]) : number === 0 ? `(NOT ${labels[side]})` : infix('=')(labels, call);
};

const test = { returns: BOOLEAN, total: true } as const;

function ordering(name: string, shown: string): LoweredFunction {
  return {
    ...test,
    name,
    example: [`1 ${name} 2`, shown],
    params: [ANY, ANY],
    prepare: comparable(false),
    label: orderingLabel(name),
    sql: (q, a, b) => `${q.orderKey(a, q.typeOf(0))} ${name} ${q.orderKey(b, q.typeOf(1))}`,
  };
}

/** Spark skips the right side once the left has decided, and DuckDB does not. */
function connective(name: 'and' | 'or', decides: boolean): LoweredFunction {
  return {
    ...test,
    name,
    example: [`true ${name.toUpperCase()} false`, String(decides)],
    params: [BOOLEAN, BOOLEAN],
    label: infix(name.toUpperCase()),
    sql: (q, a, b) => {
      const both = `${a} ${name.toUpperCase()} ${b}`;
      return q.canFail(1) ? `CASE WHEN ${a} = ${decides} THEN ${decides} ELSE ${both} END` : both;
    },
  };
}

export const predicates: readonly ScalarFunction[] = [
  {
    ...test,
    name: '=',
    aliases: ['=='],
    example: ["2 = '2'", 'true'],
    params: [ANY, ANY],
    prepare: comparable(true),
    label: equalityLabel,
    sql: (_, a, b) => `${a} = ${b}`,
  },
  {
    ...test,
    name: '<=>',
    example: ['NULL <=> NULL', 'true'],
    params: [ANY, ANY],
    prepare: comparable(true),
    label: infix('<=>'),
    nullable: false,
    sql: (_, a, b) => `${a} IS NOT DISTINCT FROM ${b}`,
  },
  {
    name: 'equal_null',
    example: ['equal_null(1, NULL)', 'false'],
    params: [ANY, ANY],
    rewrite: (b, x, y) => b.call('<=>', x, y),
  },
  ordering('<', 'true'),
  ordering('<=', 'true'),
  ordering('>', 'false'),
  ordering('>=', 'false'),
  connective('and', false),
  connective('or', true),
  {
    ...test,
    name: 'not',
    aliases: ['!'],
    example: ['NOT true', 'false'],
    params: [BOOLEAN],
    label: ([x]) => `(NOT ${x})`,
    sql: (_, x) => `NOT ${x}`,
  },
  {
    name: 'between',
    example: ['5 BETWEEN 1 AND 5', 'true'],
    params: [ANY, ANY, ANY],
    rewrite: (b, x, low, high) => b.call('and', b.call('>=', x, low), b.call('<=', x, high)),
  },
  {
    ...test,
    name: 'in',
    example: ['3 IN (1, NULL)', 'NULL'],
    params: [ORDERABLE, ORDERABLE],
    optional: 1,
    variadic: true,
    prepare: (b, args) => {
      // The fields of rows are matched by position.
      const first = present(args[0]).type;
      const aligned = args.map((arg) =>
        first.kind === 'struct' && comparisonType(first, arg.type, b.ansi) === first ? b.cast(arg, first) : arg,
      );
      return widenAll(b, aligned);
    },
    label: ([x, ...list]) => `(${x} IN (${list.join(', ')}))`,
    sql: (_, x, ...list) => (list.length === 0 ? 'false' : `${x} IN (${list.join(', ')})`),
  },
  {
    ...test,
    name: 'isnull',
    example: ['isnull(1)', 'false'],
    params: [ANY],
    nullable: false,
    label: ([x]) => `(${x} IS NULL)`,
    sql: (_, x) => `${x} IS NULL`,
  },
  {
    ...test,
    name: 'isnotnull',
    example: ['isnotnull(1)', 'true'],
    params: [ANY],
    nullable: false,
    label: ([x]) => `(${x} IS NOT NULL)`,
    sql: (_, x) => `${x} IS NOT NULL`,
  },
  {
    ...test,
    name: 'isnan',
    example: ['isnan(sqrt(-1))', 'true'],
    params: [either(DOUBLE, FLOAT)],
    nullable: false,
    sql: (_, x) => `coalesce(isnan(${x}), false)`,
  },
];
