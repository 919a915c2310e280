import { existsSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

import { SparkSession } from 'kindling';
import t from 'tap';

import { eventually, executorsUsing, filesBeneath, HAS_PROC, start } from '../support/command.js';

const options = { skip: !HAS_PROC };

async function cluster(t) {
  const folder = t.testdir();
  const spark = SparkSession.builder().master('local-cluster[2,1,512]').config('spark.local.dir', folder).getOrCreate();
  t.teardown(() => spark.stop());
  await spark.range(1).count();
  await eventually(() => executorsUsing(folder).length === 2);
  return { spark, folder };
}

/** Three shuffles, the second a round robin, after which every id must be there exactly once. */
const ROWS = 2_000_000;
const shuffled = (spark) =>
  spark
    .range(0, ROWS, 1, 8)
    .groupBy('id')
    .count()
    .repartition(5)
    .selectExpr('id % 7 AS k', 'id')
    .groupBy('k')
    .agg({ id: 'sum', '*': 'count' })
    .selectExpr('sum(`sum(id)`) AS total', 'sum(`count(1)`) AS n')
    .collect();
const UNDISTURBED = [{ total: (ROWS * (ROWS - 1)) / 2, n: ROWS }];

/** An executor that holds shuffle files of at least that many attempts. */
function holder(folder, attempts) {
  const held = ({ folder: own }) => {
    try {
      return filesBeneath(own).filter((name) => /blocks-\d+$/.test(name)).length;
    } catch {
      return 0;
    }
  };
  return eventually(() => executorsUsing(folder).find((executor) => held(executor) >= attempts));
}

for (const attempts of [3, 5]) {
  t.test(
    `an executor killed after ${attempts} tasks is replaced, and no row is lost or repeated`,
    options,
    async (t) => {
      const { spark, folder } = await cluster(t);
      const result = shuffled(spark);
      const victim = await holder(folder, attempts);
      process.kill(victim.pid, 'SIGKILL');
      t.same(await result, UNDISTURBED);
      await eventually(() => executorsUsing(folder).length === 2);
      await spark.stop();
      t.same([executorsUsing(folder), filesBeneath(folder)], [[], []]);
    },
  );
}

t.test('shuffle files that vanish are made again', options, async (t) => {
  const { spark, folder } = await cluster(t);
  const result = shuffled(spark);
  const { folder: own } = await holder(folder, 3);
  const [oldest] = filesBeneath(own)
    .filter((name) => /blocks-\d+$/.test(name))
    .sort((a, b) => a.length - b.length);
  rmSync(join(own, oldest), { recursive: true });
  t.same(await result, UNDISTURBED);
});

t.test('a failed job leaves the cluster ready for the next, and jobs run side by side', options, async (t) => {
  const { spark, folder } = await cluster(t);
  await t.rejects(spark.range(0, 100, 1, 4).selectExpr('sum(1 / (id - 70))').collect(), {
    condition: 'DIVIDE_BY_ZERO',
  });
  t.same(await Promise.all([10, 20, 30].map((end) => spark.range(end).distinct().count())), [10, 20, 30]);
  t.same(filesBeneath(folder), []);
});

t.test('stop cancels a running job', options, async (t) => {
  const { spark } = await cluster(t);
  const rejected = t.rejects(spark.range(1e13).where('id % 1000003 = 1').count(), { condition: 'SESSION_STOPPED' });
  await spark.range(0).schema();
  await spark.stop();
  await rejected;
});

t.test('the driver refuses a request without the secret, which is on no command line', options, async (t) => {
  const { folder } = await cluster(t);
  const [{ driver, args }] = executorsUsing(folder);
  for (const headers of [{}, { authorization: 'Bearer guess' }]) {
    t.equal((await fetch(`${driver}/v1/executors?id=9&address=x&cores=1`, { method: 'POST', headers })).status, 401);
  }
  t.notMatch(args.join(' '), /[\da-f]{64}/);
});

t.test('an executor serves only those who know the secret, and exits when its driver hangs up', async (t) => {
  const folder = join(t.testdir(), 'executor');
  let registration;
  const driver = createServer((request, response) => {
    registration = request;
    response.flushHeaders();
  }).listen(0, '127.0.0.1');
  t.teardown(() => driver.close());
  await eventually(() => driver.address());
  const args = ['executor', '--driver', `http://127.0.0.1:${driver.address().port}`, '--id', '1', '--folder', folder];
  const { done } = start(args, { env: { KINDLING_APP_SECRET: 'open sesame' } });
  const { url, headers } = await eventually(() => registration);
  t.equal(headers.authorization, 'Bearer open sesame');
  const address = new URLSearchParams(url.split('?')[1]).get('address');
  const status = async (method, path, secret) =>
    (await fetch(address + path, { method, headers: { authorization: `Bearer ${secret}` } })).status;
  for (const [method, path] of [
    ['POST', '/v1/tasks'],
    ['DELETE', '/v1/tasks/1'],
    ['DELETE', '/v1/jobs/0'],
    ['GET', '/v1/jobs/0/blocks/1/0'],
  ]) {
    t.equal(await status(method, path, 'guess'), 401, `${method} ${path}`);
  }
  t.equal(await status('GET', '/v1/jobs/0/blocks/1/0', 'open sesame'), 404);
  t.equal(await status('POST', '/v1/tasks', 'open sesame'), 400);
  driver.closeAllConnections();
  t.match(await done, { code: 0, stderr: /^$/ });
  t.notOk(existsSync(folder));
});

t.test('executors clean up and exit when their driver is killed', options, async (t) => {
  const folder = t.testdir();
  const sql = 'SELECT count(*) FROM range(10000000000000) WHERE id % 1000003 = 1';
  const { child } = start([
    'sql',
    '--master',
    'local-cluster[2,1,512]',
    '--conf',
    `spark.local.dir=${folder}`,
    '-e',
    sql,
  ]);
  await eventually(() => filesBeneath(folder).length > 0);
  child.kill('SIGKILL');
  await eventually(() => executorsUsing(folder).length === 0);
  t.same(filesBeneath(folder), []);
});
