import { functions as F, SparkSession } from 'kindling';
import t from 'tap';

import { printed } from '../support/sessions.js';

const spark = SparkSession.builder().master('local[2]').getOrCreate();
t.teardown(() => spark.stop());
const folder = `${t.testdir()}/t`;
await spark
  .range(10)
  .select(F.col('id').alias('a'), F.expr('id + 1 AS b'), F.expr('id + 2 AS c'))
  .write.parquet(folder);
spark.read.parquet(folder).createOrReplaceTempView('t');

/** The columns and the filters of each scan. */
async function scansOf(sql) {
  const plan = await printed(t, () => spark.sql(sql).explain());
  return [...plan.matchAll(/Scan parquet (.*), Location/g)].map(([, scan]) => scan.replace(', PushedFilters:', ''));
}

await t.test('scans read only what is needed', async (t) => {
  for (const [sql, ...scans] of [
    ['SELECT count(*) FROM t', '[]'],
    ['SELECT x FROM (SELECT a + 1 AS x, b * c AS y FROM t) ORDER BY x', '[a]'],
    ['SELECT a FROM (SELECT a, b AS x FROM t) WHERE x > 1L', '[a, b] [(b > 1)]'],
    ['SELECT a FROM (SELECT a, sum(b), max(c) m FROM t GROUP BY a) WHERE a > 1L AND m > 2L', '[a, c] [(a > 1)]'],
    ['SELECT a FROM (SELECT * FROM t UNION ALL SELECT c, b, a FROM t) WHERE a > 1L', '[a] [(a > 1)]', '[c] [(c > 1)]'],
    ['SELECT l.a FROM t l JOIN t r USING (a) WHERE l.b > 1L AND r.c > 2L', '[a, b] [(b > 1)]', '[a, c] [(c > 2)]'],
    ['SELECT l.a FROM t l LEFT JOIN t r ON l.a = r.a AND l.b > 1L WHERE r.c IS NULL', '[a, b]', '[a, c]'],
    ['SELECT a FROM (SELECT * FROM t LIMIT 3) WHERE a > 1L', '[a]'],
  ])
    t.strictSame(await scansOf(sql), scans, sql);
});
