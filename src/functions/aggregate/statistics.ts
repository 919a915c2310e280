import { arrayOf, DOUBLE, field, isNumeric, structOf } from '../../types/data-type.js';
import type { AggregateFunction, JsFunction, State } from '../definition.js';

const countOf = (state: string): string => `struct_extract(${state}, 'f0')`;

/** The count, the mean and the sum of squared distances from it, which two groups combine without losing digits. */
const moments: State = {
  type: structOf(['count', 'mean', 'squares'].map((name) => field(name, DOUBLE))),
  update: (q, x) => {
    // DuckDB raises on NaN and on infinity, where Spark gives NaN.
    const finite = `isfinite(${x})`;
    const squares = `CASE WHEN ${q.fold('bool_and', finite)} THEN ${q.fold('var_pop', x, finite)} * ${q.fold('count', x)} ELSE CAST('NaN' AS DOUBLE) END`;
    return `struct_pack(f0 := ${q.fold('count', x)}, f1 := ${q.fold('avg', x)}, f2 := ${squares})`;
  },
  merge: (_, state) => {
    const [count, gap] = ['(a.f0 + b.f0)', '(b.f1 - a.f1)'];
    const both = `struct_pack(f0 := ${count}, f1 := a.f1 + ${gap} / ${count} * b.f0, f2 := a.f2 + b.f2 + ${gap} * (${gap} / ${count}) * a.f0 * b.f0)`;
    return `list_reduce(list(${state}) FILTER (WHERE ${countOf(state)} > 0), lambda a, b: ${both})`;
  },
};

function spread(name: string, aliases: string[], shown: string): AggregateFunction {
  const lost = name.endsWith('_samp') ? 1 : 0;
  return {
    name,
    aliases,
    example: [`round(${name}(x), 3)`, shown],
    params: [DOUBLE],
    returns: DOUBLE,
    states: () => [moments],
    finish: (_, state) => {
      const count = countOf(state);
      const variance = `struct_extract(${state}, 'f2') / (${count} - ${lost})`;
      return `CASE WHEN ${count} > ${lost} THEN ${name.startsWith('std') ? `sqrt(${variance})` : variance} END`;
    },
  };
}

const allValues: State = {
  type: arrayOf(DOUBLE),
  update: (q, x) => q.fold('list', x, `${x} IS NOT NULL`),
  merge: (_, state) => `flatten(list(${state}))`,
};

/** DuckDB sums raw powers, which loses every digit of values far from zero. These sums are of distances from the mean. */
function shape(
  name: string,
  shown: string,
  result: (n: number, m2: number, m3: number, m4: number) => number,
): AggregateFunction {
  const compute: JsFunction = (_, values: readonly number[]) => {
    let [n, mean, m2, m3, m4] = [0, 0, 0, 0, 0];
    for (const value of values) {
      const gap = value - mean;
      const step = gap / ++n;
      const [gap2, step2] = [gap * gap, step * step];
      mean += step;
      m2 += gap * (gap - step);
      m3 = m3 - 3 * step * m2 + gap * (gap2 - step2);
      m4 = m4 - 4 * step * m3 - 6 * step2 * m2 + gap * (gap * gap2 - step * step2);
    }
    return m2 === 0 ? null : result(n, m2, m3, m4);
  };
  return {
    name,
    example: [`round(${name}(x), 3)`, shown],
    params: [DOUBLE],
    returns: DOUBLE,
    states: () => [allValues],
    finish: (q, values) => q.js(compute, DOUBLE, [[values, allValues.type]]),
  };
}

export const statistics: readonly AggregateFunction[] = [
  spread('stddev_samp', ['stddev', 'std'], '0.577'),
  spread('stddev_pop', [], '0.471'),
  spread('var_samp', ['variance'], '0.333'),
  spread('var_pop', [], '0.222'),
  shape('skewness', '-0.707', (n, m2, m3) => (Math.sqrt(n) * m3) / Math.sqrt(m2 * m2 * m2)),
  shape('kurtosis', '-1.5', (n, m2, _, m4) => (n * m4) / (m2 * m2) - 3),
  {
    name: 'median',
    example: ['median(x)', '2.0'],
    returns: DOUBLE,
    params: [{ name: 'a number', accepts: isNumeric, otherwise: DOUBLE, refuses: ['yearMonth', 'dayTime'] }],
    prepare: (b, args) => args.map((arg) => b.cast(arg, DOUBLE)),
    states: () => [allValues],
    finish: (_, values) => {
      const [low, high] = ['(len(sorted) + 1) // 2', 'len(sorted) // 2 + 1'].map(
        (place) => `list_extract(sorted, ${place})`,
      );
      return `list_transform([list_sort(${values})], lambda sorted: CASE WHEN ${low} = ${high} THEN ${low} ELSE ${low} + 0.5 * (${high} - ${low}) END)[1]`;
    },
  },
];
