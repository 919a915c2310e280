// Spark answers each of these. Where our answer could differ, there must be none.
import { SparkSession } from 'kindling';
import t from 'tap';

const spark = SparkSession.builder().master('local[2]').getOrCreate();
t.teardown(() => spark.stop());

const REFUSED = {
  "regexp_extract('ab', '(?:(a)|b)*')": /group 1/,
  "regexp_replace('a', '(a|)+', '$1')": /group 1/,
  "'a' RLIKE '(?=a)*'": /lookaround/,
  "'a' RLIKE 'a++'": /possessive/,
  "format_string('%e', 1.5D)": /%e/,
  "format_string('%s', DATE '2021-01-01')": /%s for a DATE/,
  "instr('abc', 'b', 1)": /`instr` with 3 arguments/,
  "try_add(DATE '2021-01-01', 1)": /try_add/,
  'CAST(9223372036854775807 AS TIMESTAMP)': /seconds from 1970/,
  'corr(DISTINCT 1, 2)': /DISTINCT/,
};

for (const [sql, message] of Object.entries(REFUSED))
  await t.rejects(spark.sql(`SELECT ${sql}`).collect(), { condition: 'UNSUPPORTED_FEATURE', message }, sql);
