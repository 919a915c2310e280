import { readFileSync } from 'node:fs';

import { SparkSession } from 'kindling';
import t from 'tap';

import { FIXED_SETTINGS, JVM_SETTINGS, SETTINGS } from '../../src/types/settings.js';
import { ROOT } from '../support/command.js';

const spark = SparkSession.builder().config({ 'spark.myapp.table': 'trips', 'spark.serializer': 'Kryo' }).getOrCreate();
t.teardown(() => spark.stop());

t.test("a user's own keys and those of the JVM are kept", async (t) => {
  t.same(
    ['spark.myapp.table', 'spark.serializer', 'spark.sql.ansi.enabled'].map((key) => spark.conf.get(key)),
    ['trips', 'Kryo', 'true'],
  );
  t.equal(spark.conf.get('constructor', 'unset'), 'unset');
  t.throws(() => spark.conf.get('spark.myapp.other'), { condition: 'SQL_CONF_NOT_FOUND' });
});

t.test('a setting that we would not obey is refused', async (t) => {
  const refused = [
    ['spark.sql.caseSensitive', true, 'UNSUPPORTED_FEATURE'],
    ['spark.sql.legacy.sizeOfNull', true, 'UNSUPPORTED_FEATURE'],
    ['spark.sql.shuffle.partitions', 0, 'INVALID_CONF_VALUE'],
    ['spark.sql.files.maxPartitionBytes', '1.5 gigs', 'INVALID_CONF_VALUE'],
    ['spark.sql.ansi.enabled', 'constructor', 'INVALID_CONF_VALUE'],
    ['spark.sql.session.timeZone', 'Mars/Olympus', 'INVALID_TIMEZONE'],
    ['spark.master', 'local[7]', 'CANNOT_MODIFY_CONFIG'],
  ];
  for (const [key, value, condition] of refused) t.throws(() => spark.conf.set(key, value), { condition }, key);
});

t.test('a DataFrame keeps the settings that it was built with', async (t) => {
  spark.conf.set('spark.sql.ansi.enabled', false);
  const lenient = spark.sql('SELECT 1 / 0 AS a');
  spark.conf.unset('spark.sql.ansi.enabled');
  t.same(await lenient.collect(), [{ a: null }]);
  await t.rejects(lenient.selectExpr('1 / 0').collect(), { condition: 'DIVIDE_BY_ZERO' });
});

t.test('the manual lists every setting', async (t) => {
  const manual = readFileSync(`${ROOT}docs/configuration.md`, 'utf8');
  const keys = [...Object.values(SETTINGS).map(({ key }) => key), ...Object.keys(FIXED_SETTINGS), ...JVM_SETTINGS];
  t.same(
    keys.filter((key) => !manual.includes(`\`${key}\``)),
    [],
  );
});
