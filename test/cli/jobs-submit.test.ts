import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import t from 'tap';

import { eventually, executorsUsing, filesBeneath, HAS_PROC, kindling, start } from '../support/command.js';
import { MASTERS } from '../support/sessions.js';

/** A folder outside the project, so that no node_modules lies above it. */
function folderWith(t, files) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'job folder ')));
  t.teardown(() => rmSync(cwd, { recursive: true, force: true }));
  for (const [name, text] of Object.entries({ ...files, 'tmp/.keep': '' })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return { cwd, env: { TMPDIR: join(cwd, 'tmp') } };
}

const PRELUDE = `import { SparkSession, functions as F } from 'kindling';
const spark = SparkSession.builder().getOrCreate();
`;

for (const master of MASTERS) {
  t.test(`runs TypeScript with its imports and arguments on ${master}`, async (t) => {
    const place = folderWith(t, {
      'lib/size.ts': 'export enum Size { Small = 4 }',
      'job.ts': `${PRELUDE}import { Size } from './lib/size.js';
        const rows: number = await spark.range(Size.Small).select(F.expr("upper('é')")).distinct().count();
        console.log(rows, process.argv.slice(2), spark.conf.get('spark.master'), spark.conf.get('my.key'));`,
    });
    const args = ['jobs', 'submit', '--master', master, '--conf', 'my.key=a=b', 'job.ts', '--', '--help', 'x y'];
    t.same(await kindling(args, place), {
      code: 0,
      signal: null,
      stdout: `1 [ '--help', 'x y' ] ${master} a=b\n`,
      stderr: '',
    });
    t.same(filesBeneath(place.env.TMPDIR), ['.keep'], 'a job that never stops its session still exits cleanly');
  });

  for (const signal of ['SIGINT', 'SIGTERM']) {
    t.test(`${signal} in a write leaves nothing on ${master}`, { skip: !HAS_PROC }, async (t) => {
      const place = folderWith(t, {
        'job.ts': `${PRELUDE}await spark.range(1e12).where('id % 1000003 = 0').write.parquet('new/out').catch(() => console.log('went on'));`,
      });
      const before = filesBeneath(place.cwd);
      const { child, done } = start(['jobs', 'submit', '--master', master, 'job.ts'], {
        ...place,
        withTapHandlers: signal === 'SIGTERM',
      });
      await eventually(() => filesBeneath(place.env.TMPDIR).some((name) => name.includes('job-0')));
      child.kill(signal);
      t.same(await done, { code: null, signal, stdout: '', stderr: '' });
      t.same(filesBeneath(place.cwd), before);
      t.same(executorsUsing(place.env.TMPDIR), []);
    });
  }
}

t.test('Ctrl-C ends a job that is busy in its own code', async (t) => {
  const place = folderWith(t, { 'job.ts': `${PRELUDE}await spark.range(1).count(); console.log('ready'); for (;;);` });
  const { child, output, done } = start(['jobs', 'submit', 'job.ts'], place);
  await eventually(() => output.stdout);
  child.kill('SIGINT');
  t.equal((await done).signal, 'SIGINT');
  t.same(filesBeneath(place.env.TMPDIR), ['.keep']);
});

t.test('runs JavaScript, as a module or as CommonJS', async (t) => {
  const place = folderWith(t, {
    'package.json': '{ "type": "commonjs" }',
    'module.js': `${PRELUDE}console.log(await spark.range(3).count());`,
    'common.js': `const { SparkSession } = require('kindling');
      SparkSession.builder().getOrCreate().range(2).count().then(console.log);`,
  });
  t.match(await kindling(['jobs', 'submit', 'module.js'], place), { code: 0, stdout: '3\n' });
  t.match(await kindling(['jobs', 'submit', 'common.js'], place), { code: 0, stdout: '2\n' });
});

t.test("an error is short, and points at the user's line", async (t) => {
  const jobs = {
    'column.ts': [
      `${PRELUDE}interface Gap { a: 1 }\n\nconst data = spark.range(1).select('idd');\nawait data.show();`,
      /UNRESOLVED_COLUMN.*`id`/,
      5,
    ],
    'path.ts': [
      `${PRELUDE}const data = spark.read.parquet('nowhere');\nawait data.count();`,
      /PATH_NOT_FOUND.*nowhere/,
      3,
    ],
    'sql.ts': [
      `${PRELUDE}spark.sql('SELECT 1 +\\n FROM t');`,
      /PARSE_SYNTAX_ERROR.*\n {2}at line 2, column 2:\n.*FROM t\n {5}\^/,
      3,
    ],
    'running.ts': [`${PRELUDE}const data = spark.sql('SELECT 1 / 0');\nawait data.collect();`, /DIVIDE_BY_ZERO/, 4],
    'own.ts': ["type A = 1;\n\nthrow new RangeError('too far');", /RangeError: too far/, 3],
    'unawaited.ts': [`${PRELUDE}void spark.sql('SELECT nothing').show();`, /UNRESOLVED_COLUMN/, 3],
    'syntax.ts': ['const a = 1;\nconst b = ;', /Unexpected ";"/, 2],
  };
  const place = folderWith(t, Object.fromEntries(Object.entries(jobs).map(([name, [text]]) => [name, text])));
  for (const [name, [, message, line]] of Object.entries(jobs)) {
    const { code, stdout, stderr } = await kindling(['jobs', 'submit', name], place);
    t.same({ code, stdout }, { code: 1, stdout: '' }, name);
    t.match(stderr, message);
    t.same(stderr.match(/at \/.*?:\d+/g), [`at ${join(place.cwd, name)}:${line}`]);
  }
  t.match((await kindling(['jobs', 'submit', '--verbose', 'running.ts'], place)).stderr, /\n +at .*dist/);
});

t.test("a job's own exit code is kept", async (t) => {
  const place = folderWith(t, { 'job.ts': `${PRELUDE}await spark.range(1).count(); process.exit(7);` });
  t.equal((await kindling(['jobs', 'submit', 'job.ts'], place)).code, 7);
});
