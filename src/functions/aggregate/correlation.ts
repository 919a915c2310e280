// Aggregates of two numbers. Only rows that have both count.
import { DOUBLE, field, structOf } from '../../types/data-type.js';
import { unsupported } from '../../types/errors.js';
import type { AggregateFunction, State } from '../definition.js';

const MEMBERS = ['count', 'meanX', 'meanY', 'products', 'squaresX', 'squaresY'] as const;
type Moments = Readonly<Record<(typeof MEMBERS)[number], string>>;

const pack = (moments: Moments): string =>
  `struct_pack(${MEMBERS.map((name, i) => `f${i} := ${moments[name]}`).join(', ')})`;
const unpack = (state: string): Moments =>
  Object.fromEntries(MEMBERS.map((name, i) => [name, `struct_extract(${state}, 'f${i}')`])) as Moments;

function combined(a: Moments, b: Moments): Moments {
  const [count, gapX, gapY] = [`(${a.count} + ${b.count})`, `(${b.meanX} - ${a.meanX})`, `(${b.meanY} - ${a.meanY})`];
  const sum = (name: keyof Moments, first: string, second: string): string =>
    `${a[name]} + ${b[name]} + ${first} * (${second} / ${count}) * ${a.count} * ${b.count}`;
  return {
    count,
    meanX: `${a.meanX} + ${gapX} / ${count} * ${b.count}`,
    meanY: `${a.meanY} + ${gapY} / ${count} * ${b.count}`,
    products: sum('products', gapX, gapY),
    squaresX: sum('squaresX', gapX, gapX),
    squaresY: sum('squaresY', gapY, gapY),
  };
}

const moments: State = {
  type: structOf(MEMBERS.map((name) => field(name, DOUBLE))),
  update: (q, x, y) => {
    if (q.distinct) throw unsupported('DISTINCT in a correlation or a covariance');
    const fold = (name: string, args: string): string => q.fold(name, args, `${x} IS NOT NULL AND ${y} IS NOT NULL`);
    const count = fold('count', x);
    const products = (first: string, second: string): string =>
      `${fold('covar_pop', `${second}, ${first}`)} * ${count}`;
    const [meanX, meanY] = [fold('avg', x), fold('avg', y)];
    return pack({ count, meanX, meanY, products: products(x, y), squaresX: products(x, x), squaresY: products(y, y) });
  },
  merge: (_, state) =>
    `list_reduce(list(${state}) FILTER (WHERE ${unpack(state).count} > 0), lambda a, b: ${pack(combined(unpack('a'), unpack('b')))})`,
};

function ofPairs(name: string, shown: string, result: (moments: Moments) => string): AggregateFunction {
  return {
    name,
    example: [`round(${name}(x, -x), 3)`, shown],
    params: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    states: () => [moments],
    finish: (_, state) => result(unpack(state)),
  };
}

export const correlation: readonly AggregateFunction[] = [
  ofPairs(
    'covar_samp',
    '-0.333',
    ({ count, products }) => `CASE WHEN ${count} > 1 THEN ${products} / (${count} - 1) END`,
  ),
  ofPairs('covar_pop', '-0.222', ({ count, products }) => `${products} / ${count}`),
  ofPairs('corr', '-1.0', ({ count, products, squaresX, squaresY }) => {
    const spread = `(${squaresX} * ${squaresY})`;
    return `CASE WHEN ${count} > 1 AND ${spread} <> 0 THEN ${products} / sqrt(${spread}) END`;
  }),
];
