import { arrayOf, LONG, STRING, type Type } from '../types/data-type.js';
import { messageOf } from '../types/errors.js';
import { rowsOf, type Batch, type Value } from '../types/values/value.js';
import { duckdb, type Connection, type Database as Handle } from './bindings.js';
import { translateError } from './errors.js';
import type { JsCall, Sql } from './statement.js';
import { logicalType, readVector, writeVector } from './vectors.js';

export interface DatabaseOptions {
  readonly threads: number;
  readonly memoryBytes: number | undefined;
  /** Made by DuckDB when it first spills. */
  readonly spillFolder: string;
}

const INTERRUPT_EVERY_MS = 20;

function register(connection: Connection, { name, run, context }: JsCall): void {
  const api = duckdb();
  const definition = api.create_scalar_function();
  api.scalar_function_set_name(definition, name);
  for (const type of context.types) api.scalar_function_add_parameter(definition, logicalType(type));
  api.scalar_function_set_return_type(definition, logicalType(context.returns));
  // Without this, DuckDB forbids a NULL result for arguments that are not NULL.
  api.scalar_function_set_special_handling(definition);
  api.scalar_function_set_function(definition, (info, input, output) => {
    try {
      const length = api.data_chunk_get_size(input);
      const columns = context.types.map((type, i) => readVector(api.data_chunk_get_vector(input, i), type, length));
      const results = rowsOf({ length, columns }).map((args) =>
        args.includes(null) ? null : (run(context, ...(args as never[])) ?? null),
      );
      writeVector(output, context.returns, results);
    } catch (error) {
      api.scalar_function_set_error(info, messageOf(error));
    }
  });
  api.register_scalar_function(connection, definition);
  api.destroy_scalar_function_sync(definition);
}

/** One DuckDB instance, shared by all tasks of an executor. */
export class Database {
  private readonly registered = new Set<string>();

  private constructor(private readonly handle: Handle) {}

  static async open({ threads, memoryBytes, spillFolder }: DatabaseOptions): Promise<Database> {
    const api = duckdb();
    const config = api.create_config();
    const settings = {
      threads,
      temp_directory: spillFolder,
      autoinstall_known_extensions: false,
      autoload_known_extensions: false,
      enable_external_file_cache: false,
      ...(memoryBytes === undefined ? {} : { memory_limit: `${Math.floor(memoryBytes)}B` }),
    };
    for (const [name, value] of Object.entries(settings)) api.set_config(config, name, String(value));
    return new Database(await api.open(':memory:', config));
  }

  /** Runs a statement whose columns have the given types, and hands over its rows. */
  async query(sql: Sql, types: readonly Type[], signal: AbortSignal, consume: (batch: Batch) => void): Promise<void> {
    const api = duckdb();
    const connection = await api.connect(this.handle);
    // An interrupt is lost if it comes before the statement has started.
    let interrupting: NodeJS.Timeout | undefined;
    const interrupt = (): void =>
      void (interrupting = setInterval(() => api.interrupt(connection), INTERRUPT_EVERY_MS));
    signal.addEventListener('abort', interrupt);
    try {
      signal.throwIfAborted();
      for (const call of sql.calls.filter(({ name }) => !this.registered.has(name))) {
        register(connection, call);
        this.registered.add(call.name);
      }
      const run = async (text: string): ReturnType<typeof api.query> =>
        api
          .query(connection, text)
          .catch((error: unknown) => Promise.reject(signal.aborted ? (signal.reason as Error) : translateError(error)));
      await run('SET max_expression_depth = 100000');
      const result = await run(sql.text);
      for (
        let chunk = await api.fetch_chunk(result);
        chunk && api.data_chunk_get_size(chunk) > 0;
        chunk = await api.fetch_chunk(result)
      ) {
        const [rows, length] = [chunk, api.data_chunk_get_size(chunk)];
        consume({
          length,
          columns: types.map((type, i) => readVector(api.data_chunk_get_vector(rows, i), type, length)),
        });
        signal.throwIfAborted();
      }
    } finally {
      signal.removeEventListener('abort', interrupt);
      clearInterval(interrupting);
      api.disconnect_sync(connection);
    }
  }

  async rows(sql: Sql, types: readonly Type[], signal: AbortSignal): Promise<Value[][]> {
    const batches: Batch[] = [];
    await this.query(sql, types, signal, (batch) => batches.push(batch));
    return batches.flatMap(rowsOf);
  }

  /** Runs a COPY, and gives the number of rows and the files that it wrote. */
  async copy(sql: Sql, signal: AbortSignal): Promise<{ rows: number; paths: readonly string[] }> {
    const [[rows, paths] = []] = await this.rows(sql, [LONG, arrayOf(STRING)], signal);
    return { rows: Number(rows), paths: (paths ?? []) as readonly string[] };
  }

  close(): void {
    duckdb().close_sync(this.handle);
  }
}
