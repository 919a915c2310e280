import type { Layout } from '../duckdb/scans/scan.js';
import type { FileOutput } from '../duckdb/sinks/files.js';
import type { Query } from '../plan/analyzer/analyzer.js';
import type { FileSet, FileSlice, Scan } from '../plan/plan.js';
import type { Options } from '../plan/unresolved.js';
import type { Config } from '../types/config.js';
import type { Field } from '../types/data-type.js';
import type { Value } from '../types/values/value.js';

/** Runs a query as a job of its own, as inferring a schema must. */
export type RunQuery = (query: Query) => Promise<readonly (readonly Value[])[]>;

/** What a task offers to the source that it reads. */
export interface TaskSpace {
  /** A new path for a file that lasts as long as the task. */
  readonly temporaryFile: () => Promise<string>;
  readonly signal: AbortSignal;
}

export interface OpenedFile {
  readonly layout: Layout;
  readonly localPath: string;
}

export interface FileFormat {
  readonly name: string;
  /** On the driver: refuses options that we do not have, and tells whether a file can be cut among tasks. */
  checkRead(options: Options): { readonly splittable: boolean };
  /** On the driver: the columns of files that came with no schema. Empty files are left out, so there may be none. */
  inferFields(files: FileSet, run: RunQuery): Promise<readonly Field[]>;
  /** On the driver: refuses a schema that we would read wrongly, and gives a warning if the files look misread. */
  checkData?(files: FileSet, fields: readonly Field[]): Promise<string | undefined>;
  /** On an executor: makes a slice readable by DuckDB. Nothing if it has no rows. */
  open(slice: FileSlice, scan: Scan, space: TaskSpace): Promise<OpenedFile | undefined>;
  /** Refuses columns that the format cannot hold. */
  checkFields(fields: readonly Field[]): void;
  /** The user's options, with what the session's settings add to them. */
  writeOptions(options: Options, config: Config): Options;
  output(options: Options, fields: readonly Field[]): { readonly output: FileOutput; readonly extension: string };
}
