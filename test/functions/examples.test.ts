import { readFileSync } from 'node:fs';

import { SparkSession } from 'kindling';
import t from 'tap';

import { isPublic, PAGE, referencePage } from '../../scripts/function-reference.js';
import { FAMILIES } from '../../src/functions/table.js';
import { printed } from '../support/sessions.js';

const spark = SparkSession.builder().master('local[2]').config({ 'spark.sql.session.timeZone': 'UTC' }).getOrCreate();
t.teardown(() => spark.stop());

for (const [family, rows] of Object.entries(FAMILIES)) {
  await t.test(family, async (t) => {
    for (const row of rows.filter(({ name }) => isPublic(name))) {
      if (!t.ok(row.example, `${row.name} has an example`)) continue;
      const [sql, shown] = row.example;
      const from = 'states' in row ? 'FROM VALUES 1, 2, 2, NULL AS t(x)' : '';
      const table = await printed(t, () => spark.sql(`SELECT ${sql} AS v ${from}`).show(1, false));
      t.equal(table.split('\n')[3].slice(1, -1).trimEnd(), shown, sql);
    }
  });
}

t.equal(readFileSync(PAGE, 'utf8'), await referencePage(), 'scripts/function-reference.ts has been run');
