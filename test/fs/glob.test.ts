import { join } from 'node:path';

import { SparkSession } from 'kindling';
import t from 'tap';

import { folderWith } from '../support/folders.ts';

await t.test('paths and globs', async (t) => {
  const spark = SparkSession.builder().master('local[2]').getOrCreate();
  t.teardown(() => spark.stop());

  const folder = folderWith(t, { 'a.csv': '1', [`${'a'.repeat(200)}.txt`]: '2', '_temporary/0': '3' });
  const read = (path) => spark.read.csv(path, { schema: 'n INT' }).collect();

  t.strictSame(await read(`file://${folder}/a.csv`), [{ n: 1 }], 'a file: URL');
  t.strictSame(await read(join(folder, '*')), [{ n: 1 }, { n: 2 }], 'an unfinished write is never matched');
  await t.rejects(read(join(folder, 'b.csv')), /PATH_NOT_FOUND.*b\.csv does not exist/);
  await t.rejects(read(join(folder, `${'*a'.repeat(40)}b`)), /PATH_NOT_FOUND.*Nothing matches/);
  await t.rejects(read('hdfs://cluster/a.csv'), /UNSUPPORTED_FEATURE.*hdfs:/);
  for (const [glob, reason] of [
    ['{a', 'not closed'],
    ['[a', 'not closed'],
    ['[z-a]', 'out of order'],
    ['{a,b}'.repeat(20), 'more than 10000 alternatives'],
  ])
    await t.rejects(read(join(folder, glob)), new RegExp(`INVALID_GLOB.*${reason}`), glob);
});
