import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { folderWith } from '../support/folders.ts';
import { onEachMaster } from '../support/sessions.ts';

/** Made-up files, with the columns and rows, or the error, that Apache Spark 4 gave for them. */
const CASES = readFileSync(new URL('fixtures/csv-reads.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const valuesOf = async (df) => (await df.collect()).map((row) => Object.values(row));

await onEachMaster(async (t, spark, master) => {
  const warnings = t.capture(process.stderr, 'write');

  for (const { name, files, paths = [''], options = {}, schema, columns, rows, error } of CASES) {
    const folder = folderWith(t, files);
    const basePath = options.basePath && join(folder, options.basePath);
    const df = spark.read.csv(
      paths.map((path) => `${folder}/${path}`),
      { ...options, basePath, schema },
    );
    if (error) await t.rejects(df.collect(), { message: new RegExp(`^\\[${error}`) }, name);
    else t.strictSame([await df.dtypes(), (await df.toJSON().collect()).sort()], [columns, rows.toSorted()], name);
  }

  await t.test('encodings', async (t) => {
    const text = 'né,b\r\n€1,2\r\n';
    const folder = folderWith(t, {
      le: { utf16le: `\ufeff${text}` },
      be: Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      bare: { utf16le: text },
      windows: { latin1: text.replace('€', '\x80') },
    });
    const read = (name, encoding) => spark.read.csv(join(folder, name), { header: true, encoding }).collect();
    for (const [name, encoding] of [['le'], ['be'], ['le', 'UTF-16'], ['bare', 'UTF-16LE'], ['windows', 'cp1252']])
      t.strictSame(await read(name, encoding), [{ né: '€1', b: '2' }], name);
    await t.rejects(read('bare'), /looks like UTF-16.*Set the option encoding/);
    await t.rejects(read('le', 'EBCDIC'), /INVALID_OPTIONS.*EBCDIC/);
  });

  await t.test('a file that looks misread gets one warning, unless the option is set', async (t) => {
    const folder = folderWith(t, { semicolons: 'a;b\n1;2\n', latin: { latin1: 'a,b\n\xe9,1\n' } });
    const warningsOf = async (name, options) => {
      warnings();
      for (let i = 0; i < 2; i++) await spark.read.csv(join(folder, name), options).count();
      return warnings().map(({ args }) => args[0]);
    };
    t.strictSame(await warningsOf('semicolons', { sep: ',' }), []);
    t.strictSame(await warningsOf('latin', { encoding: 'UTF-8' }), []);
    t.match(await warningsOf('semicolons'), { length: 1, 0: /^WARNING: .*Set the option sep to ';'/ });
    t.match(await warningsOf('latin'), { length: 1, 0: /^WARNING: .*Set the option encoding/ });
  });

  await t.test('refusals', async (t) => {
    const folder = folderWith(t, { 'a.csv': '1\n', 'cut.csv.gz': Buffer.from('1f8b0800', 'hex') });
    const read = (options, name = 'a.csv') => spark.read.csv(join(folder, name), options).collect();
    await t.rejects(read({ multiLine: true }), /UNSUPPORTED_FEATURE.*multiLine/);
    await t.rejects(read({ haeder: true }), /UNSUPPORTED_FEATURE.*haeder.*header/);
    await t.rejects(read({ schema: 'a INT, _corrupt_record STRING' }), /UNSUPPORTED_FEATURE.*_corrupt_record/);
    await t.rejects(read({}, 'cut.csv.gz'), /cut\.csv\.gz is not a whole gzip file/);
  });

  await t.test('a file read in place agrees with one that is rewritten', async (t) => {
    let seed = master.length;
    const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length];
    const FIELDS = ['', '', 'a', ' b ', 'é', '1', '""', '"x"', '",y,"', '" "', 'z\\', '#', '"q r"'];
    const line = () => Array.from({ length: pick([1, 1, 2, 3, 3, 4, 7]) }, () => pick(FIELDS)).join(',');
    const files = {};
    for (let i = 0; i < 60; i++) {
      const ends = pick([['\n'], ['\r\n'], ['\n', '\r\n', '\r', '\n \n']]);
      const lines = Array.from({ length: pick([1, 2, 6]) }, () => line() + pick(ends)).join('');
      const text = pick(['', '', '\ufeff']) + lines.slice(0, pick([undefined, undefined, lines.search(/\r?\n$/)]));
      files[`plain/k=${i}/a.csv`] = text;
      // A stray quote has the whole file rewritten.
      files[`odd/k=${i}/a.csv`] = `${text}\nodd"\n`;
    }
    const folder = folderWith(t, files);
    for (const options of [{}, { header: true, escape: '"' }, { nullValue: 'x' }]) {
      const read = (name) => spark.read.csv(join(folder, name), { ...options, schema: 'a STRING, b STRING, c STRING' });
      t.strictSame(await valuesOf(read('plain')), await valuesOf(read('odd').where(`NOT a <=> 'odd"'`)));
    }
  });

  if (master === 'local[2]')
    await t.test("untidy lines, in a file larger than DuckDB's share for a thread", async (t) => {
      const lines = '"a,",\r\n\r\nb,"",c,d,e\n\nf\r';
      const folder = folderWith(t, { a: lines.repeat(700_000) });
      const df = spark.read.csv(folder, { schema: 'x STRING, y STRING' });
      t.strictSame(await valuesOf(df.selectExpr('count(*)', 'sum(length(x))', 'count(y)')), [
        [2_100_000, 2_800_000, 0],
      ]);
    });

  if (master.startsWith('local-cluster'))
    await t.test('a file may be cut at any byte', async (t) => {
      const text = '\ufeffa,b\r\n1,é\n\n"2","x,y"\r\n \n3\r4,z';
      const folder = folderWith(t, { utf8: text, utf16: { utf16le: text } });
      spark.conf.set('spark.sql.files.openCostInBytes', '0');
      const expected = [
        [1, 'é'],
        [2, 'x,y'],
        [3, null],
        [4, 'z'],
      ];
      for (const [name, bytes] of [1, 2, 3, 5, 8, 13].map((n) => ['utf8', n]).concat([['utf16', 9]])) {
        spark.conf.set('spark.sql.files.maxPartitionBytes', String(bytes));
        const df = spark.read.csv(join(folder, name), { header: true, schema: 'a INT, b STRING' });
        t.strictSame(await valuesOf(df), expected, `${name} in slices of ${bytes}`);
      }
    });
});
