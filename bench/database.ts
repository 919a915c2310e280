import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api';

/** Closes the database afterwards, so that it holds no memory while an engine is timed. */
export async function withDatabase<T>(work: (database: DuckDBConnection) => Promise<T>): Promise<T> {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  try {
    return await work(connection);
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
