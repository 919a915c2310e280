import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

import { contentsOf, folderWith } from '../support/folders.ts';
import { onEachMaster } from '../support/sessions.ts';

/** Queries, with the CSV text that Apache Spark 4 wrote for them. */
const CSV_CASES = readFileSync(new URL('fixtures/csv-writes.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const byId = (rows) => rows.toSorted((a, b) => a.id - b.id);
const partsOf = (folder) => readdirSync(folder).filter((name) => name.startsWith('part-'));
const namesIn = (folder) =>
  Object.keys(contentsOf(folder)).map((name) => name.replace(/[\da-f]{8}-[\da-f-]{27}/, 'ID'));

await onEachMaster(async (t, spark) => {
  const newPath = () => join(folderWith(t), 'out');
  const idsIn = async (path) => (await spark.read.parquet(path).orderBy('id').collect()).map(({ id }) => id);

  await t.test("CSV has Spark's bytes", async (t) => {
    for (const { sql, options, text } of CSV_CASES) {
      const out = newPath();
      await spark.sql(sql).coalesce(1).write.csv(out, options);
      t.equal(readFileSync(join(out, partsOf(out)[0]), 'utf8'), text, JSON.stringify(options));
    }
    await t.rejects(spark.range(1).write.csv(newPath(), { quote: '' }), /UNSUPPORTED_FEATURE.*empty quote/);
  });

  await t.test('part names', async (t) => {
    const [three, one, none] = [newPath(), newPath(), newPath()];
    await spark.range(9).repartition(3).write.parquet(three);
    t.strictSame(namesIn(three), ['_SUCCESS', ...[0, 1, 2].map((i) => `part-0000${i}-ID-c000.snappy.parquet`)]);
    t.strictSame(await idsIn(three), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
    await spark.range(0, 3, 1, 3).coalesce(1).write.csv(one, { compression: 'gzip', header: true });
    t.strictSame(namesIn(one), ['_SUCCESS', 'part-00000-ID-c000.csv.gz']);
    t.equal(gunzipSync(readFileSync(join(one, partsOf(one)[0]))).toString(), 'id\n0\n1\n2\n');
    await spark.range(9).where('id < 0').repartition(3).write.parquet(none);
    t.strictSame(namesIn(none), ['_SUCCESS', 'part-00000-ID-c000.snappy.parquet']);
    t.strictSame(await spark.read.parquet(none).dtypes(), [['id', 'bigint']]);
  });

  await t.test('partitionBy', async (t) => {
    const out = newPath();
    const values = ['a/b=c', 'é %41', '', null, '..', "it's\n*", 'NULL', 'A+b'];
    const rows = values.map((k, id) => ({ id, k }));
    await spark.createDataFrame(rows, 'id INT, k STRING').coalesce(1).write.partitionBy('K').parquet(out);
    t.strictSame(readdirSync(out).sort(), [
      '_SUCCESS',
      'k=..',
      'k=A+b',
      'k=NULL',
      'k=__HIVE_DEFAULT_PARTITION__',
      'k=a%2Fb%3Dc',
      'k=it%27s%0A%2A',
      'k=é %2541',
    ]);
    t.strictSame(namesIn(join(out, 'k=A+b')), ['part-00000-ID.c000.snappy.parquet']);
    t.strictSame(
      byId(await spark.read.parquet(out).collect()),
      rows.map(({ id, k }) => ({ id, k: k || null })),
    );
  });

  await t.test('typed partition columns come back', async (t) => {
    const out = newPath();
    const df = spark.sql(`SELECT id, DATE'2020-01-02' d, TIMESTAMP'2020-01-02 03:04:05' t, 1.5D x FROM range(4)`);
    await df.repartition(2).write.csv(out, { header: true, partitionBy: ['d', 't', 'x'] });
    t.equal(partsOf(join(out, 'd=2020-01-02/t=2020-01-02 03%3A04%3A05/x=1.5')).length, 2);
    const back = spark.read.csv(out, { header: true, inferSchema: true });
    t.strictSame(byId(await back.collect()), await df.collect());
  });

  await t.test('sorted rows stay sorted within each folder', async (t) => {
    const out = newPath();
    const df = spark.range(400_000).selectExpr('id * 7919 % 400000 AS v', 'id % 2 AS k');
    await df.orderBy('k', 'v').write.partitionBy('k').csv(out);
    const folder = join(out, 'k=0');
    const text = partsOf(folder)
      .sort()
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join('');
    t.ok(text === Array.from({ length: 200_000 }, (_, i) => `${2 * i}\n`).join(''));
  });

  await t.test('save modes', async (t) => {
    const out = newPath();
    await spark.range(1).write.parquet(out);
    const before = contentsOf(out);
    await t.rejects(spark.range(1, 2).write.parquet(out), /PATH_ALREADY_EXISTS/);
    await spark.range(1, 2).write.mode('ignore').parquet(out);
    t.strictSame(contentsOf(out), before);
    await spark.range(1, 2).write.mode('append').parquet(out);
    t.strictSame(await idsIn(out), [0, 1]);
    await spark.read
      .parquet(out)
      .selectExpr('id + 5 AS id', 'id AS k')
      .write.parquet(out, { mode: 'overwrite', partitionBy: 'k' });
    t.strictSame(await idsIn(out), [5, 6], 'a folder may be overwritten from itself');
    await spark.sql('SELECT 0 AS id, 0 AS k').write.parquet(out, { mode: 'overwrite', partitionBy: 'k' });
    t.strictSame(namesIn(out), ['_SUCCESS', 'k=0', 'k=0/part-00000-ID.c000.snappy.parquet']);
  });

  await t.test('a failed write leaves the disk as it was', async (t) => {
    const folder = folderWith(t, { 'old/a.txt': 'kept', 'old/_SUCCESS': '', file: 'kept' });
    const before = contentsOf(folder);
    const failing = spark.range(0, 9000, 1, 4).selectExpr(`IF(id = 8000, raise_error('no'), id) AS v`, 'id % 2 AS k');
    for (const mode of ['overwrite', 'append'])
      for (const path of ['old', 'new/deep/out'])
        await t.rejects(failing.write.parquet(join(folder, path), { mode, partitionBy: 'k' }), /USER_RAISED_EXCEPTION/);
    await t.rejects(spark.range(1).write.csv(join(folder, 'file/out')), /PATH_IS_NOT_A_FOLDER/);
    await t.rejects(spark.range(1).write.partitionBy('id').csv(join(folder, 'new')), /ALL_PARTITION_COLUMNS/);
    t.strictSame(contentsOf(folder), before);
  });

  await t.test('odd characters in the destination', async (t) => {
    const out = join(folderWith(t), "a b'%20é=[x]*\\");
    await spark.range(2).selectExpr('id', 'id AS k').write.partitionBy('k').parquet(out);
    t.ok(existsSync(join(out, 'k=1')));
    t.strictSame(await idsIn(out.replace(/[[\]*\\]/g, '\\$&')), [0, 1]);
  });
});
