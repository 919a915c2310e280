import { readdirSync, writeFileSync } from 'node:fs';

import { onEachMaster } from '../support/sessions.js';

const ROWS = 100_000;
const TEXT = Array.from({ length: ROWS }, (_, id) => `${id},${'x'.repeat(90)}\n`).join('');

await onEachMaster(async (t, spark) => {
  const folder = t.testdir({ in: { 'a.csv': TEXT } });
  const read = () => spark.read.schema('id INT, text STRING').csv(`${folder}/in`);

  await t.test('a large file is dealt out evenly, and whole', async (t) => {
    await read().repartition(2).write.parquet(`${folder}/out`);
    const parts = readdirSync(`${folder}/out`).filter((name) => name.startsWith('part-'));
    const sizes = await Promise.all(parts.map((name) => spark.read.parquet(`${folder}/out/${name}`).count()));
    t.same(
      sizes.map((size) => Math.round(size / 5000)),
      [10, 10],
    );
    t.equal(await spark.read.parquet(`${folder}/out`).distinct().count(), ROWS);
  });

  await t.test('take reads on until it has its rows', async (t) => {
    t.same(await read().where('id % 40000 = 5').select('id').take(4), [{ id: 5 }, { id: 40_005 }, { id: 80_005 }]);
  });

  await t.test('take does not open the files that it does not need', async (t) => {
    writeFileSync(`${folder}/in/b.csv.gz`, 'not gzip');
    t.same(await read().select('id').take(2), [{ id: 0 }, { id: 1 }]);
    await t.rejects(read().count(), /b\.csv\.gz/);
  });
});
