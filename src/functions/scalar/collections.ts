import {
  arrayOf,
  BOOLEAN,
  childTypes,
  INT,
  isNested,
  isOrderable,
  mapOf,
  STRING,
  structOf,
  VOID,
  type Type,
} from '../../types/data-type.js';
import { AnalysisException, present } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import { widerType } from '../coercion.js';
import type { Binder, JsFunction, Lowering, ScalarFunction, TypeFamily } from '../definition.js';
import { bool, constantInteger, constantText, type Expr } from '../expression.js';
import { ANSI_HINT, ANY, ARRAY, firstType, MAP, native, strict, widenAll } from '../shorthand.js';

const ARRAY_OR_MAP: TypeFamily = {
  name: 'an ARRAY or a MAP',
  accepts: ({ kind }) => kind === 'array' || kind === 'map',
};
const SORTABLE_ARRAY: TypeFamily = {
  name: 'an ARRAY of values that have an order',
  accepts: (type) => type.kind === 'array' && isOrderable(type),
  otherwise: arrayOf(VOID),
};

const evens = <T>(items: readonly T[]): T[] => items.filter((_, i) => i % 2 === 0);
const odds = <T>(items: readonly T[]): T[] => items.filter((_, i) => i % 2 === 1);
const anyNullable = (args: readonly Expr[]): boolean => args.some((arg) => arg.nullable);

/** An array's element, or a map's value. */
const memberType = (holder: Expr): Type => present(childTypes(holder.type).at(-1));

function requirePairs(name: string, args: readonly Expr[]): void {
  if (args.length % 2 === 0) return;
  throw new AnalysisException(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `\`${name}\` takes pairs of arguments, and was given ${args.length}.`,
  );
}

/** Brings an array's elements, or a map's keys, and the value sought among them to one type. */
function prepareSearch(binder: Binder, args: Expr[]): Expr[] {
  const [holder, sought] = [present(args[0]), present(args[1])];
  const held = present(childTypes(holder.type)[0]);
  const type = widerType(held, sought.type, { ansi: binder.ansi, promoteStrings: false });
  if (!type)
    return binder.mismatch(
      'ARRAY_FUNCTION_DIFF_TYPES',
      `${sqlName(sought.type)} cannot be sought among values of ${sqlName(held)}`,
    );
  const widened = holder.type.kind === 'map' ? { ...holder.type, key: type } : { ...holder.type, element: type };
  return [binder.cast(holder, widened), binder.cast(sought, type)];
}

function outOfBounds(q: Lowering, condition: string, list: string, index: string): string {
  return q.fail(
    condition,
    `The index {} is outside an array of {} elements. Use get or try_element_at, ${ANSI_HINT}`,
    index,
    `len(${list})`,
  );
}

const fromZero = (list: string, index: string): string =>
  `CASE WHEN ${index} >= 0 THEN list_extract(${list}, CAST(${index} AS BIGINT) + 1) END`;

function elementAt(name: string, raises: boolean, example: readonly [string, string]): ScalarFunction {
  return {
    name,
    example,
    params: [ARRAY_OR_MAP, ANY],
    returns: memberType,
    nullable: true,
    prepare: (b, args) =>
      firstType(...args).kind === 'map'
        ? prepareSearch(b, args)
        : args.map((arg, i) => (i === 1 ? b.call('$index', arg) : arg)),
    sql: (q, holder, key) => {
      if (q.typeOf(0).kind === 'map') return `map_extract_value(${holder}, ${key})`;
      const zero = q.fail('INVALID_INDEX_OF_ZERO', 'The index is 0. The first element is 1.');
      const beyond =
        raises && q.ansi
          ? `WHEN abs(CAST(${key} AS BIGINT)) > len(${holder}) THEN ${outOfBounds(q, 'INVALID_ARRAY_INDEX_IN_ELEMENT_AT', holder, key)}`
          : '';
      return `CASE WHEN ${holder} IS NULL THEN NULL WHEN ${key} = 0 THEN ${zero} ${beyond} ELSE list_extract(${holder}, ${key}) END`;
    },
  };
}

export function sortedList(q: Lowering, list: string, element: Type, order: string): string {
  if (!isNested(element)) return `list_sort(${list}, ${order})`;
  const keyed = `list_transform(${list}, lambda item: CASE WHEN item IS NOT NULL THEN {k: ${q.orderKey('item', element)}, v: item} END)`;
  return `list_transform(list_sort(${keyed}, ${order}), lambda pair: struct_extract(pair, 'v'))`;
}

const join: JsFunction = (_, items: (string | null)[], separator: string, forNull?: string) =>
  items.flatMap((item) => item ?? forNull ?? []).join(separator);

export const collections: readonly ScalarFunction[] = [
  {
    name: 'array',
    example: ['array(1, 2.5)', '[1.0, 2.5]'],
    params: [ANY],
    optional: 1,
    variadic: true,
    prepare: widenAll,
    nullable: false,
    total: true,
    returns: (...args) => arrayOf(args[0]?.type ?? VOID, anyNullable(args)),
    sql: native('list_value'),
  },
  {
    name: 'map',
    example: ["map('a', 1)", '{a -> 1}'],
    params: [ANY],
    optional: 1,
    variadic: true,
    nullable: false,
    prepare: (b, args) => {
      requirePairs('map', args);
      const [keys, values] = [b.widen(evens(args)), b.widen(odds(args))];
      if (keys.some((key) => !isOrderable(key.type))) b.mismatch('INVALID_MAP_KEY_TYPE', 'a key cannot hold a map');
      return keys.flatMap((key, i) => [key, present(values[i])]);
    },
    returns: (...args) => mapOf(args[0]?.type ?? VOID, args[1]?.type ?? VOID, anyNullable(odds(args))),
    sql: (_, ...args) => `map([${evens(args).join(', ')}], [${odds(args).join(', ')}])`,
  },
  {
    name: 'map_from_arrays',
    example: ["map_from_arrays(array('a'), array(1))", '{a -> 1}'],
    params: [SORTABLE_ARRAY, ARRAY],
    returns: (keys, values) =>
      mapOf(memberType(keys), memberType(values), values.type.kind === 'array' && values.type.containsNull),
    sql: native('map'),
  },
  {
    name: 'named_struct',
    example: ["named_struct('a', 1, 'b', 'x')", '{1, x}'],
    params: [ANY, ANY],
    variadic: true,
    nullable: false,
    total: true,
    prepare: (b, args) => {
      requirePairs('named_struct', args);
      return evens(args).every((name) => constantText(name) !== undefined)
        ? args
        : b.mismatch('CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING', 'the names must be string literals');
    },
    returns: (...args) =>
      structOf(
        odds(args).map(({ type, nullable }, i) => ({ name: present(constantText(args[2 * i])), type, nullable })),
      ),
    sql: (_, ...args) =>
      `struct_pack(${odds(args)
        .map((arg, i) => `f${i} := ${arg}`)
        .join(', ')})`,
  },
  { name: '$index', params: [INT], rewrite: (_, index) => index },
  {
    name: '$field',
    params: [ANY, INT],
    total: true,
    returns: (struct, position) => present(childTypes(struct.type)[present(constantInteger(position))]),
    nullable: ([struct, position]) =>
      struct?.type.kind !== 'struct' ||
      struct.nullable ||
      present(struct.type.fields[present(constantInteger(position))]).nullable,
    sql: (q, struct) => `struct_extract(${struct}, 'f${constantInteger(q.args[1])}')`,
  },
  {
    name: '$item',
    params: [ARRAY, INT],
    returns: memberType,
    nullable: true,
    sql: (q, list, index) => {
      if (!q.ansi) return fromZero(list, index);
      return `CASE WHEN ${list} IS NOT NULL AND (${index} < 0 OR ${index} >= len(${list})) THEN ${outOfBounds(q, 'INVALID_ARRAY_INDEX', list, index)} ELSE ${fromZero(list, index)} END`;
    },
  },
  {
    name: 'get',
    example: ['get(array(7, 8), 2)', 'NULL'],
    params: [ARRAY, INT],
    returns: memberType,
    nullable: true,
    total: true,
    sql: (_, list, index) => fromZero(list, index),
  },
  elementAt('element_at', true, ['element_at(array(7, 8), -1)', '8']),
  elementAt('try_element_at', false, ['try_element_at(array(7, 8), 3)', 'NULL']),
  {
    name: 'size',
    aliases: ['cardinality'],
    example: ['size(array(7, 8))', '2'],
    params: [{ ...ARRAY_OR_MAP, otherwise: arrayOf(VOID) }],
    returns: INT,
    total: true,
    nullable: (args, { ansi }) => ansi && anyNullable(args),
    sql: (q, holder) =>
      `coalesce(${q.typeOf(0).kind === 'map' ? 'cardinality' : 'len'}(${holder}), ${q.ansi ? 'NULL' : '-1'})`,
  },
  {
    name: 'array_contains',
    example: ['array_contains(array(7, 8), 8)', 'true'],
    params: [SORTABLE_ARRAY, ANY],
    prepare: (b, args) =>
      args[1]?.type.kind === 'void' ? b.mismatch('NULL_TYPE', 'the value sought is NULL') : prepareSearch(b, args),
    returns: BOOLEAN,
    total: true,
    nullable: (args) =>
      args.some(({ type, nullable }, i) => nullable || (i === 0 && type.kind === 'array' && type.containsNull)),
    sql: (_, list, value) =>
      strict(
        [list, value],
        `CASE WHEN list_contains(${list}, ${value}) THEN true WHEN list_count(${list}) = len(${list}) THEN false END`,
      ),
  },
  {
    name: 'array_position',
    example: ['array_position(array(7, 8), 8)', '2'],
    params: [SORTABLE_ARRAY, ANY],
    prepare: prepareSearch,
    returns: { kind: 'long' },
    total: true,
    sql: (_, list, value) => strict([list, value], `coalesce(list_position(${list}, ${value}), 0)`),
  },
  {
    name: 'array_distinct',
    example: ['array_distinct(array(8, 7, 8))', '[8, 7]'],
    params: [SORTABLE_ARRAY],
    returns: firstType,
    total: true,
    sql: (_, list) => `list_filter(${list}, lambda item, place: list_position(${list}, item) = place)`,
  },
  {
    name: 'sort_array',
    example: ['sort_array(array(8, NULL, 7))', '[NULL, 7, 8]'],
    params: [SORTABLE_ARRAY, BOOLEAN],
    defaults: [bool(true)],
    returns: firstType,
    total: true,
    sql: (q, list, ascending) => {
      const sorted = (order: string): string => sortedList(q, list, memberType(present(q.args[0])), order);
      return `CASE ${ascending} WHEN true THEN ${sorted("'ASC', 'NULLS FIRST'")} WHEN false THEN ${sorted("'DESC', 'NULLS LAST'")} END`;
    },
  },
  {
    name: 'slice',
    example: ['slice(array(6, 7, 8), 2, 5)', '[7, 8]'],
    params: [ARRAY, INT, INT],
    returns: firstType,
    sql: (q, list, start, length) => {
      const first = `CASE WHEN ${start} < 0 THEN len(${list}) + ${start} + 1 ELSE ${start} END`;
      const taken = q.share(
        first,
        (from) =>
          `CASE WHEN ${from} < 1 OR ${length} = 0 THEN [] ELSE list_slice(${list}, ${from}, ${from} + ${length} - 1) END`,
      );
      const badStart = q.fail('INVALID_PARAMETER_VALUE.START', 'The start of slice is 0. The first element is 1.');
      const badLength = q.fail(
        'INVALID_PARAMETER_VALUE.LENGTH',
        'The length of slice is {}, and must not be negative.',
        length,
      );
      return strict(
        [list, start, length],
        `CASE WHEN ${start} = 0 THEN ${badStart} WHEN ${length} < 0 THEN ${badLength} ELSE ${taken} END`,
      );
    },
  },
  {
    name: 'array_join',
    example: ["array_join(array('a', NULL, 'b'), '-', '?')", 'a-?-b'],
    params: [ARRAY, STRING, STRING],
    optional: 1,
    prepare: (b, args) => args.map((arg, i) => (i === 0 ? b.cast(arg, arrayOf(STRING)) : arg)),
    returns: STRING,
    total: true,
    sql: (q) => q.js(join),
  },
  {
    name: 'map_keys',
    example: ["map_keys(map('a', 1))", '[a]'],
    params: [MAP],
    total: true,
    sql: native('map_keys'),
    returns: (map) => arrayOf(present(childTypes(map.type)[0])),
  },
  {
    name: 'map_values',
    example: ["map_values(map('a', 1))", '[1]'],
    params: [MAP],
    total: true,
    sql: native('map_values'),
    returns: (map) => arrayOf(memberType(map)),
  },
];
