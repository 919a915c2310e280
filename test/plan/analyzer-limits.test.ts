import { functions as F, SparkSession } from 'kindling';
import t from 'tap';

const spark = SparkSession.builder().master('local[2]').getOrCreate();
t.teardown(() => spark.stop());
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const repeat = (count, start, step) => upTo(count).reduce(step, start);
const sumOf = async (data) => (await data.agg(F.sum('id').alias('n')).first()).n;
const id = F.col('id');

await t.test('long plans and expressions work', async (t) => {
  t.equal(await sumOf(repeat(1000, spark.range(1), (data) => data.withColumn('id', id.plus(1)))), 1000);
  t.equal(await sumOf(repeat(1000, spark.range(0), (data, i) => data.union(spark.range(i, i + 1)))), 499_500);
  t.equal(
    await sumOf(
      spark.sql(
        upTo(1000)
          .map((i) => `SELECT ${i} AS id`)
          .join(' UNION ALL '),
      ),
    ),
    499_500,
  );
  t.equal(
    await spark
      .range(20_000)
      .filter(`id IN (${upTo(10_000)})`)
      .count(),
    10_000,
  );
  t.equal(await sumOf(spark.range(2).selectExpr(`${upTo(200).fill('id').join(' + ')} AS id`)), 200);
  t.equal(
    await spark
      .range(500)
      .filter(repeat(400, F.lit(false), (any, i) => any.or(id.eq(i))))
      .count(),
    400,
  );
  t.equal(await sumOf(spark.createDataFrame(upTo(100_000).map((i) => ({ id: i % 2 })))), 50_000);
});

await t.test('past a limit, they are refused', async (t) => {
  const nested = (inner) => '('.repeat(20_000) + inner + ')'.repeat(20_000);
  t.throws(() => spark.sql(`SELECT ${nested('1')}`), /NESTING_LIMIT_EXCEEDED/);
  t.throws(() => spark.sql(`SELECT * FROM ${nested('SELECT 1')}`), /NESTING_LIMIT_EXCEEDED/);
  t.throws(() => id.cast('array<'.repeat(20_000)), /NESTING_LIMIT_EXCEEDED/);
  t.throws(() => spark.sql(upTo(20_000).fill('SELECT 1').join(' UNION ALL ')), /NESTING_LIMIT_EXCEEDED/);
  await t.rejects(spark.range(1).selectExpr(upTo(5000).join(' + ')).count(), /NESTING_LIMIT_EXCEEDED/);
  await t.rejects(repeat(3000, spark.range(1), (data) => data.limit(1)).count(), /NESTING_LIMIT_EXCEEDED/);
  await t.rejects(repeat(40, spark.range(1), (data) => data.union(data)).count(), /PLAN_SIZE_LIMIT_EXCEEDED/);
  await t.rejects(repeat(101, spark.range(1), (data) => data.join(spark.range(1), 'id')).count(), /chain of joins/);
  const doublings = upTo(40).map((i) => `a${i} + a${i} AS a${i + 1}`);
  await t.rejects(spark.range(1).selectExpr('id AS a0', doublings).count(), /PLAN_SIZE_LIMIT_EXCEEDED/);
});
