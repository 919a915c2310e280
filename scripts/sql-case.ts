// One query with Spark's answer, and how ours compares.
import { readFileSync } from 'node:fs';

import type { SparkSession } from 'kindling';

export interface SqlCase {
  readonly sql: string;
  readonly ansi?: boolean;
  readonly zone?: string;
  /** Spark's answer: `schema` and `rows` as `toJSON` prints them, or the `error`'s condition. */
  readonly schema?: string;
  readonly rows?: readonly string[];
  readonly error?: string;
  /** For each column, 1 if it is nullable. */
  readonly nullable?: string;
}

export interface Verdict {
  /** `refused` is by name; `failed` is any other error that Spark does not raise. */
  readonly kind: 'right' | 'refused' | 'failed' | 'wrong';
  readonly ours: string;
}

export function readCases(path: string): SqlCase[] {
  return readFileSync(path, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line) as SqlCase);
}

/** Without an ORDER BY, rows may come in any order. */
export function describeAnswer({ sql, schema, rows = [], error, nullable = '' }: SqlCase): string {
  return error ?? `${schema} ${nullable} ${(/order by/i.test(sql) ? rows : rows.toSorted()).join(' ')}`;
}

export async function judge(spark: SparkSession, expected: SqlCase): Promise<Verdict> {
  spark.conf.set('spark.sql.ansi.enabled', expected.ansi ?? true);
  spark.conf.set('spark.sql.session.timeZone', expected.zone ?? 'UTC');
  try {
    const data = spark.sql(expected.sql);
    const [schema, rows] = [await data.schema(), await data.toJSON().collect()];
    const nullable =
      expected.nullable === undefined ? '' : schema.fields.map((field) => Number(field.nullable)).join('');
    const ours = describeAnswer({ sql: expected.sql, schema: schema.simpleString(), rows, nullable });
    return { kind: ours === describeAnswer(expected) ? 'right' : 'wrong', ours };
  } catch (error) {
    const { condition = '', message } = error as { condition?: string; message: string };
    const isSame = condition.split('.')[0] === expected.error?.split('.')[0];
    return { kind: isSame ? 'right' : condition === 'UNSUPPORTED_FEATURE' ? 'refused' : 'failed', ours: message };
  }
}
