// Each file in cases/ holds queries with Apache Spark's answers, made by scripts/spark_answers.py.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { describeAnswer, judge, readCases } from '../../scripts/sql-case.js';
import { onEachMaster } from '../support/sessions.js';

const folder = fileURLToPath(new URL('cases/', import.meta.url));

await onEachMaster(async (t, spark) => {
  for (const file of readdirSync(folder)) {
    const differences = [];
    for (const expected of readCases(folder + file)) {
      const { kind, ours } = await judge(spark, expected);
      if (kind !== 'right') differences.push({ sql: expected.sql, spark: describeAnswer(expected), ours });
    }
    t.strictSame(differences, [], file);
  }
});
