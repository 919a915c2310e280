// The one place that loads DuckDB. Its C bindings start in half the time of its high-level API.
import { createRequire } from 'node:module';

import type * as Bindings from '@duckdb/node-bindings';

export type { Connection, Database, LogicalType, Vector } from '@duckdb/node-bindings';

let loaded: typeof Bindings | undefined;

export function duckdb(): typeof Bindings {
  loaded ??= createRequire(import.meta.url)('@duckdb/node-bindings') as typeof Bindings;
  return loaded;
}
