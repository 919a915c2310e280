// Runs files of SQL cases, and prints each that does not get Spark's answer.
// Usage: kindling jobs submit [--master M] scripts/check-cases.ts -- [--refusals] FILE...
import { parseArgs } from 'node:util';

import { SparkSession } from 'kindling';

import { describeAnswer, judge, readCases } from './sql-case.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { refusals: { type: 'boolean' } } });
const spark = SparkSession.builder().getOrCreate();
const counts = { right: 0, refused: 0, failed: 0, wrong: 0 };
for (const expected of positionals.flatMap(readCases)) {
  const { kind, ours } = await judge(spark, expected);
  counts[kind]++;
  if (kind === 'right' || (kind === 'refused' && !values.refusals)) continue;
  const settings = `${expected.ansi === false ? ' (ANSI off)' : ''}${expected.zone ? ` (${expected.zone})` : ''}`;
  console.log(
    `${kind.toUpperCase()}${settings}: ${expected.sql}\n  Spark: ${describeAnswer(expected)}\n  ours:  ${ours.split('\n  at ')[0]}`,
  );
}
await spark.stop();
console.log(
  Object.entries(counts)
    .map(([kind, count]) => `${count} ${kind}`)
    .join(', '),
);
process.exitCode = counts.wrong + counts.failed > 0 ? 1 : 0;
