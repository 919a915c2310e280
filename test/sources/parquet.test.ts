import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { folderWith } from '../support/folders.ts';
import { onEachMaster } from '../support/sessions.ts';

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
const contents = async (df) => [await df.dtypes(), (await df.toJSON().collect()).sort()];

await onEachMaster(async (t, spark) => {
  const bytesOf = async (sql) => {
    const out = join(folderWith(t), 'out');
    await spark.sql(sql).coalesce(1).write.parquet(out);
    return readFileSync(join(out, readdirSync(out).sort().at(-1)));
  };

  await t.test('every type, written by Spark and by us', async (t) => {
    // Spark 4 wrote the fixtures from this query, with INT96 timestamps, in its standard and its legacy layout.
    const sql = readFileSync(fixture('every-type.sql'), 'utf8');
    const expected = await contents(spark.sql(sql));
    const ours = folderWith(t, { a: await bytesOf(sql) });
    for (const path of [fixture('every-type.parquet'), fixture('every-type-legacy.parquet'), ours])
      t.strictSame(await contents(spark.read.parquet(path)), expected);
  });

  await t.test("pyarrow's types are read as Spark reads them", async (t) => {
    const expected = JSON.parse(readFileSync(fixture('pyarrow-types.json'), 'utf8'));
    t.strictSame(await contents(spark.read.parquet(fixture('pyarrow-types.parquet'))), expected);
  });

  await t.test('the first file gives the schema, and the others are matched by name', async (t) => {
    const a = await bytesOf(`SELECT 1L AS n, named_struct('x', 1, 'y', 2) AS s`);
    const b = await bytesOf(`SELECT named_struct('y', 3, 'z', 4) AS S, 'extra' AS e, 2 AS n`);
    const c = await bytesOf(`SELECT 1.5D AS n`);
    t.strictSame(await spark.read.parquet(folderWith(t, { a, b })).collect(), [
      { n: 1, s: { x: 1, y: 2 } },
      { n: 2, s: { x: null, y: 3 } },
    ]);
    await t.rejects(
      spark.read.parquet(folderWith(t, { a, c })).collect(),
      /DATA_TYPE_MISMATCH.*`n` is DOUBLE in .*\/c,/,
    );
  });

  await t.test('a bad file is named', async (t) => {
    const good = await bytesOf('SELECT id, md5(string(id)) AS s FROM range(5000)');
    const footerAt = good.length - 8 - good.readUInt32LE(good.length - 8);
    const bad = {
      truncated: good.subarray(0, -10),
      text: 'a,b\n',
      footer: Buffer.from(good).fill(0xff, footerAt, footerAt + 40),
      pageHeader: Buffer.from(good).fill(0xff, 4, 40),
      page: Buffer.from(good).fill(0xff, 100, 3000),
      gap: Buffer.concat([good.subarray(0, 2000), good.subarray(footerAt)]),
    };
    for (const [name, bytes] of Object.entries(bad)) {
      const df = spark.read.parquet(folderWith(t, { a: good, 'bad.parquet': bytes, c: good }));
      await t.rejects(
        df.write.parquet(join(folderWith(t), 'out')),
        { message: /^\[FAILED_READ_FILE.*bad\.parquet/ },
        name,
      );
    }
  });

  await t.test('folders that a filter rules out are never opened', async (t) => {
    const folder = folderWith(t, { 'k=1/a': await bytesOf('SELECT 7 AS n'), 'k=2/a': 'not Parquet' });
    t.strictSame(await spark.read.parquet(folder).where('k < 2').collect(), [{ n: 7, k: 1 }]);
  });

  await t.test('each row group is read by one task', async (t) => {
    const folder = folderWith(t, { a: await bytesOf('SELECT id FROM range(400000)') });
    spark.conf.set('spark.sql.files.openCostInBytes', '0');
    spark.conf.set('spark.sql.files.maxPartitionBytes', '200000');
    t.strictSame(await spark.read.parquet(folder).selectExpr('count(*) AS n', 'sum(id) AS total').collect(), [
      { n: 400000, total: 79999800000 },
    ]);
  });
});
