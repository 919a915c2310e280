import { readFileSync } from 'node:fs';

import t from 'tap';

import { HAS_PROC, kindling, ROOT } from '../support/command.js';

t.test('--version and --help', async (t) => {
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  t.match(await kindling(['--version']), { code: 0, stdout: `${version}\n` });
  for (const command of [[], ['sql'], ['jobs', 'submit']]) {
    t.match(await kindling([...command, '--help']), { code: 0, stdout: /Examples:\n {2}kindling / });
  }
});

t.test('a wrong command exits with 2', async (t) => {
  const cases = [
    [[], /Usage: kindling/],
    [['sqll'], /Did you mean sql/],
    [['jobs', 'submit'], /missing required argument/],
    [['jobs', 'submit', 'job.py'], /\.ts or \.js/],
    [['jobs', 'submit', '--master', 'yarn', 'job.ts'], /UNSUPPORTED_FEATURE.*yarn/],
    [['jobs', 'submit', '--master', 'local[0]', 'job.ts'], /INVALID_MASTER_URL/],
    [['sql', '--conf', 'novalue'], /KEY=VALUE/],
    [['sql', '--conf', 'spark.sql.ansi.enabld=false'], /Did you mean `spark.sql.ansi.enabled`/],
    [['sql', '--format', 'xml'], /table, json, csv/],
  ];
  for (const [args, stderr] of cases) t.match(await kindling(args), { code: 2, stdout: /^$/, stderr }, args.join(' '));
});

t.test('a missing file exits with 1', async (t) => {
  t.match(await kindling(['jobs', 'submit', 'absent.ts']), { code: 1, stderr: /absent\.ts does not exist/ });
  t.match(await kindling(['sql', '-f', 'absent.sql']), { code: 1, stderr: /absent\.sql cannot be read/ });
});

t.test('a folder that cannot be made is an error', { skip: !HAS_PROC }, async (t) => {
  const args = ['sql', '--conf', 'spark.local.dir=/proc/scratch', '-e', 'SELECT 1'];
  t.match(await kindling(args), { code: 1, stderr: /^ERROR: \[PERMISSION_DENIED\].* \/proc\b.*\n$/ });
});

t.test('kindling sql', async (t) => {
  const script = `CREATE TEMP VIEW v AS SELECT 'a;"b"' AS s, NULL AS n, 1.50 AS d; -- a comment; with a semicolon\nSELECT * FROM v;`;
  const printed = async (args, options = {}) => (await kindling(['sql', ...args], options)).stdout;
  t.equal(
    await printed(['-e', script]),
    '+-----+----+----+\n|s    |n   |d   |\n+-----+----+----+\n|a;"b"|NULL|1.50|\n+-----+----+----+\n',
  );
  t.equal(await printed(['--format', 'json'], { input: script }), '{"s":"a;\\"b\\"","d":1.50}\n');
  const cwd = t.testdir({ 'saved.sql': `\ufeff${script.replace('\n', '\r\n')}` });
  t.equal(await printed(['-f', 'saved.sql', '--format', 'csv'], { cwd }), 's,n,d\n"a;""b""",,1.50\n');
  t.equal(await printed(['--format', 'json', '-e', 'SET spark.sql.ansi.enabled=false; SELECT 1 / 0 AS a']), '{}\n');
});

t.test('a syntax error is found before any statement runs', async (t) => {
  t.same(await kindling(['sql', '-e', 'SELECT 1;\nSELECT (2 FROM t']), {
    code: 1,
    signal: null,
    stdout: '',
    stderr:
      "ERROR: [PARSE_SYNTAX_ERROR] Syntax error at or near 'FROM': expected ')'.\n  at line 2, column 11:\n    SELECT (2 FROM t\n              ^\n",
  });
});
