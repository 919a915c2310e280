import { inspect } from 'node:util';

import { functions as F, SparkSession } from 'kindling';
import t from 'tap';

const spark = SparkSession.builder().master('local[2]').config('my.password', 'hunter2').getOrCreate();
t.teardown(() => spark.stop());
const run = (sql) => spark.sql(sql).collect();
const data = spark.createDataFrame([{ fare: 1, tip: 2 }]);

await t.test("an error points at the user's line, and suggests names", async (t) => {
  const [faulty, { stack }] = [F.col('fair'), new Error()];
  const line = /session\.test\.ts:\d+:/.exec(stack)[0];
  const built = data.select(faulty.plus(1)).limit(1);
  const error = await built.collect().catch((caught) => caught);
  t.match(error.message, /^\[UNRESOLVED_COLUMN.WITH_SUGGESTION\].*\[`fare`, `tip`\]/);
  t.match(error.message, line);
  t.throws(() => spark.sql('SELECT 1\nFROM )'), /line 2, column 6:\n {4}FROM \)\n {9}\^/);
  await t.rejects(data.join(data, 'fare').select(data.col('tip')).collect(), /AMBIGUOUS_COLUMN_REFERENCE/);
});

await t.test('what PySpark has and we lack is refused by name', async (t) => {
  t.throws(() => data.cache(), /UNSUPPORTED_FEATURE.*DataFrame\.cache/);
  t.throws(() => data.rdd, /DataFrame\.rdd/);
  t.throws(() => spark.sparkContext, /SparkSession\.sparkContext/);
  t.throws(() => data.groupBy('fare').pivot('tip'), /GroupedData\.pivot/);
  t.throws(() => F.sum('tip').over(), /Column\.over/);
});

await t.test('a wrong argument is never ignored', async (t) => {
  await t.rejects(data.show({ truncat: false }), /no option `truncat`. Did you mean `truncate`/);
  t.throws(() => data.orderBy('tip', { desc: true }), /no option `desc`/);
  t.throws(() => data.unionByName(data, { allowMissing: true }), /no option/);
  t.throws(() => data.select(F.desc('tip')), /only be a key of orderBy/);
  t.throws(() => data.withColumn(F.col('a'), F.lit(1)), /must be a string/);
  t.throws(() => data.filter(F.col('tip') > 1), /operators do not work/);
});

await t.test('settings', async (t) => {
  t.equal(spark.conf.get('spark.sql.ansi.enabled'), 'true');
  spark.conf.set('spark.sql.ansi.enabled', false);
  const lenient = spark.sql("SELECT int('x') AS n");
  spark.conf.unset('spark.sql.ansi.enabled');
  t.strictSame(await lenient.collect(), [{ n: null }]);
  await t.rejects(run("SELECT int('x')"), /CAST_INVALID_INPUT/);
  t.strictSame(await run('SET my.key = a b'), [{ key: 'my.key', value: 'a b' }]);
  t.equal(spark.conf.get('my.other', 'none'), 'none');
  t.throws(() => spark.conf.set('spark.master', 'local[1]'), /CANNOT_MODIFY_CONFIG/);
  t.notMatch(inspect([spark, data, data.col('tip'), data.groupBy(), spark.conf], { depth: 9 }), 'hunter2');
});

await t.test('a view made in SQL follows the views beneath it, and keeps its columns', async (t) => {
  await run('CREATE TEMP VIEW v AS SELECT 1 a');
  await run('CREATE TEMPORARY VIEW w AS SELECT * FROM v');
  await t.rejects(run('CREATE TEMP VIEW V AS SELECT 1'), /TEMP_TABLE_OR_VIEW_ALREADY_EXISTS/);
  await t.rejects(run('CREATE TEMP VIEW x AS SELECT a, a FROM v'), /COLUMN_ALREADY_EXISTS/);
  await t.rejects(run('CREATE OR REPLACE TEMP VIEW v AS SELECT * FROM w'), /RECURSIVE_VIEW/);
  await t.rejects(run('CREATE OR REPLACE TEMP VIEW v AS SELECT nope'), /UNRESOLVED_COLUMN/);
  t.strictSame(await run('SELECT * FROM w'), [{ a: 1 }], 'a failed command changes nothing');
  await run('CREATE OR REPLACE TEMP VIEW v AS SELECT 5 z, 2Y a');
  t.strictSame([await run('SELECT * FROM w'), await spark.table('w').dtypes()], [[{ a: 2 }], [['a', 'int']]]);
  await run('CREATE OR REPLACE TEMP VIEW v AS SELECT 2.5 a');
  await t.rejects(run('SELECT * FROM w'), /CANNOT_UP_CAST_DATATYPE/);
  await run('CREATE OR REPLACE TEMP VIEW v AS SELECT 2 b');
  await t.rejects(run('SELECT * FROM w'), /INCOMPATIBLE_VIEW_SCHEMA_CHANGE/);
  await run('DROP VIEW v');
  await t.rejects(run('SELECT * FROM w'), /TABLE_OR_VIEW_NOT_FOUND/);
  await t.rejects(run('DROP VIEW v'), /TABLE_OR_VIEW_NOT_FOUND/);
});

await t.test('a view made in SQL sees new files, and a DataFrame does not', async (t) => {
  const path = t.testdir();
  await spark.range(2).write.mode('append').parquet(path);
  await run(`CREATE TEMP VIEW stored AS SELECT * FROM parquet.\`${path}\``);
  const earlier = spark.read.parquet(path);
  const counts = async () => [await spark.table('stored').count(), await earlier.count()];
  t.same(await counts(), [2, 2]);
  await spark.range(3).write.mode('append').parquet(path);
  t.same(await counts(), [5, 2]);
});

await t.test("a DataFrame's view may replace the one that it reads", async (t) => {
  data.registerTempTable('trips');
  spark.sql('SELECT fare + 1 AS fare FROM trips').createOrReplaceTempView('trips');
  t.strictSame(await run('SELECT TRIPS.fare FROM Trips'), [{ fare: 2 }]);
});

await t.test("a command's error surfaces once, at the next action", async (t) => {
  spark.sql('CREATE TEMP VIEW broken AS SELECT nope');
  await t.rejects(data.count(), /`nope`/);
  t.equal(await data.count(), 1);
});
