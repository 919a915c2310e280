// DuckDB names no file when it meets a damaged page, so after such a failure each file is tried alone.
import type { Database } from '../../duckdb/database.js';
import type { Inputs } from '../../duckdb/print-plan.js';
import { printFullRead } from '../../duckdb/scans/parquet.js';
import { KindlingError } from '../../types/errors.js';

const MAY_BE_DAMAGE = ['INTERNAL_ERROR', 'FAILED_READ_FILE'];

/** Throws an error that names the damaged Parquet file behind a task's failure, or else the failure itself. */
export async function blameDamagedFile(
  failure: unknown,
  inputs: Inputs,
  database: Database,
  signal: AbortSignal,
): Promise<never> {
  if (!(failure instanceof KindlingError) || !MAY_BE_DAMAGE.includes(failure.condition)) throw failure;
  const files = [...inputs.scans.values()]
    .flat()
    .flatMap(({ layout, files }) => (layout.format === 'parquet' ? files : []));
  if (files.some(({ slice }) => failure.detail.includes(slice.path))) throw failure;
  for (const { localPath, slice } of files) {
    const cause = await database.rows(printFullRead(localPath), [], signal).catch((error: unknown) => error);
    if (cause instanceof KindlingError && cause.detail === failure.detail)
      throw new KindlingError('FAILED_READ_FILE', `${slice.path} has damaged data. Copy or write it again.`, { cause });
  }
  throw failure;
}
