// calls.jsonl holds calls on the row of calls.sql, with PySpark's answers, made by pyspark_answers.py.
import { readFileSync } from 'node:fs';

import { functions as F, SparkSession } from 'kindling';
import t from 'tap';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8').trim();
const cases = read('calls.jsonl')
  .split('\n')
  .map((line) => JSON.parse(line));
const build = ([name, ...args]) => F[name](...args.map((arg) => (Array.isArray(arg) ? build(arg) : arg)));

const spark = SparkSession.builder().master('local[2]').config({ 'spark.sql.session.timeZone': 'UTC' }).getOrCreate();
t.teardown(() => spark.stop());
const data = spark.sql(read('calls.sql'));

await t.test('each call gives the name and the value that PySpark gives', async (t) => {
  for (const { call, ...expected } of cases) {
    const [name] = await data.select(build(call)).columns();
    const [{ value }] = await data.select(build(call).cast('string').alias('value')).collect();
    t.strictSame({ name, value }, expected, JSON.stringify(call));
  }
});

await t.test('the clock reads one instant in a query', async (t) => {
  const row = data.select(F.current_date(), F.current_timestamp(), F.now());
  t.strictSame(await row.columns(), ['current_date()', 'current_timestamp()', 'now()']);
  const [date, timestamp, now] = Object.values((await row.collect())[0]);
  t.strictSame(now, timestamp);
  t.equal(date.toISOString().slice(0, 10), now.toISOString().slice(0, 10));
});

await t.test('raise_error raises its text', async (t) => {
  await t.rejects(data.select(F.raise_error('s')).collect(), { message: /^\[USER_RAISED_EXCEPTION\] s/ });
});

const withoutFixedValue = /^(?:asc|desc|broadcast$|current_|now$|raise_error$)/;
const called = new Set(cases.map(({ call }) => call[0]));
t.strictSame(
  Object.keys(F).filter((name) => !called.has(name) && !withoutFixedValue.test(name)),
  [],
  'every function is called',
);
