import { functions as F } from 'kindling';

import { onEachMaster, printed } from '../support/sessions.js';

const COUNT = 3000;
/** The same rows in plain JavaScript and as a DataFrame of five partitions. */
const model = Array.from({ length: COUNT }, (_, id) => ({ id, k: id % 11 === 0 ? null : (id * 7919) % 101 }));
const rowsOf = (spark) => spark.range(0, COUNT, 1, 5).selectExpr('id', 'if(id % 11 = 0, NULL, id * 7919 % 101) AS k');
const sorted = (rows) => rows.map((row) => JSON.stringify(Object.values(row))).sort();

const others = Array.from({ length: 90 }, (_, j) => ({ j, m: j === 0 ? null : 60 + (j % 70) }));
const othersOf = (spark) =>
  spark.range(0, 90, 1, 3).selectExpr('id AS j', 'CAST(if(id = 0, NULL, 60 + id % 70) AS INT) AS m');

function modelJoin(how, matches) {
  const hasPartner = (row) => others.some((other) => matches(row, other));
  if (how === 'semi' || how === 'anti') return model.filter((row) => hasPartner(row) === (how === 'semi'));
  const pairs = model.flatMap((row) =>
    others.filter((other) => matches(row, other)).map((other) => ({ ...row, ...other })),
  );
  const left = model.filter((row) => !hasPartner(row)).map((row) => ({ ...row, j: null, m: null }));
  const right = others
    .filter((other) => !model.some((row) => matches(row, other)))
    .map((other) => ({ id: null, k: null, ...other }));
  return [...pairs, ...(['left', 'full'].includes(how) ? left : []), ...(['right', 'full'].includes(how) ? right : [])];
}

await onEachMaster(async (t, spark, master) => {
  const isCluster = master.startsWith('local-cluster');
  const plan = (t, data) => printed(t, () => data.explain());
  const data = rowsOf(spark);

  await t.test('an aggregate is partial and final only across processes', async (t) => {
    const totals = data.groupBy('k').agg(F.sum('id').alias('total'), F.first('id').alias('first'));
    const groups = [...new Set(model.map(({ k }) => k))].map((k) => model.filter((row) => row.k === k));
    const expected = groups.map((rows) => ({
      k: rows[0].k,
      total: rows.reduce((sum, { id }) => sum + id, 0),
      first: rows[0].id,
    }));
    t.same(sorted(await totals.collect()), sorted(expected));
    t.match(
      await plan(t, totals),
      isCluster
        ? /hash shuffle by \[k\].*\(partial\).*Stage 1.*\(final\)/s
        : /^== Physical Plan ==\nStage 0: 1 task,(?!.*Stage)/s,
    );
  });

  await t.test('DISTINCT aggregates', async (t) => {
    t.same(await data.agg(F.countDistinct('k').alias('n'), F.count('*').alias('all')).collect(), [
      { n: 101, all: COUNT },
    ]);
    t.same(sorted(await data.groupBy(F.expr('id % 2')).agg(F.countDistinct('k')).collect()), ['[0,101]', '[1,101]']);
  });

  await t.test('a sort is a range shuffle, and with a limit needs none', async (t) => {
    const ordered = data.orderBy(F.desc('k'), 'id');
    const expected = model.toSorted((a, b) => (b.k ?? -1) - (a.k ?? -1) || a.id - b.id);
    t.same(await ordered.collect(), expected);
    t.same(
      await ordered.select('id').take(7),
      expected.slice(0, 7).map(({ id }) => ({ id })),
    );
    t.same(await ordered.where('id < 0').collect(), []);
    t.equal((await plan(t, ordered)).includes('range shuffle'), isCluster);
    t.notMatch(await plan(t, ordered.limit(7)), 'range shuffle');
  });

  await t.test('a sort by one key of any type', async (t) => {
    const types = ['BOOLEAN', 'TINYINT', 'INT', 'FLOAT', 'DECIMAL(4,1)', 'TIMESTAMP', 'STRING'];
    for (const key of [...types.map((type) => `CAST(k AS ${type})`), 'array(k % 3, k)', 'struct(k)', 'NULL']) {
      const keys = data.selectExpr(`${key} AS key`);
      t.same(await keys.orderBy('key').collect(), await keys.coalesce(1).orderBy('key').collect(), key);
    }
  });

  await t.test('rows keep their order through unions, limits and coalesce', async (t) => {
    t.same(await data.union(data).coalesce(3).collect(), [...model, ...model]);
    t.same(await data.take(700), model.slice(0, 700));
  });

  await t.test('repartition keeps every row', async (t) => {
    for (const moved of [
      data.repartition(7),
      data.repartition(3, 'k'),
      data.repartition('k').dropDuplicates('k', 'id'),
      data.repartition(1),
    ]) {
      t.same(sorted(await moved.collect()), sorted(model));
    }
    t.match(await plan(t, data.repartition(7)), /round-robin shuffle into 7 partitions.*Stage 1: 7 tasks/s);
  });

  for (const threshold of ['10m', '-1']) {
    await t.test(`every kind of join, with a broadcast threshold of ${threshold}`, async (t) => {
      spark.conf.set('spark.sql.autoBroadcastJoinThreshold', threshold);
      const conditions = {
        'k = m': ({ k }, { m }) => k !== null && k === m,
        'k <=> m AND id % 3 < j % 3': ({ id, k }, { j, m }) => k === m && id % 3 < j % 3,
        'id + 50 < j': ({ id }, { j }) => id + 50 < j,
      };
      for (const [on, matches] of Object.entries(conditions)) {
        for (const how of ['inner', 'left', 'right', 'full', 'semi', 'anti']) {
          t.same(
            sorted(await data.join(othersOf(spark), F.expr(on), how).collect()),
            sorted(modelJoin(how, matches)),
            `${how} on ${on}`,
          );
        }
      }
      if (!isCluster) return;
      t.match(
        await plan(t, data.join(othersOf(spark), F.expr('k = m'))),
        threshold === '-1' ? 'Shuffle join' : 'Broadcast join',
      );
      t.match(await plan(t, data.join(F.broadcast(othersOf(spark)), F.expr('k = m'))), 'Broadcast join');
      t.match(await plan(t, data.join(othersOf(spark), F.expr('k < m'), 'full')), 'runs in a single task');
    });
  }

  await t.test('a result past spark.driver.maxResultSize is an error', async (t) => {
    spark.conf.set('spark.driver.maxResultSize', '20k');
    await t.rejects(data.collect(), { condition: 'RESULT_TOO_LARGE' });
    t.equal(await data.count(), COUNT);
  });
});
