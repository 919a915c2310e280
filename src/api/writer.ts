import type { SaveMode } from '../sources/files/commit.js';
import { getSetting } from '../types/config.js';
import { invalidArgument } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import { flatten, type Several } from './column.js';
import type { DataFrame } from './data-frame.js';
import { WithOptions, type OptionValue } from './io-options.js';
import { isRecord } from './rows/from-user.js';

export type WriteMode = 'overwrite' | 'append' | 'ignore' | 'error' | 'errorifexists';

export interface WriteOptions {
  readonly mode?: WriteMode;
  readonly format?: string;
  readonly partitionBy?: string | readonly string[];
  readonly [option: string]: OptionValue | readonly string[];
}

const MODES = new Map<string, SaveMode>(
  Object.entries({
    overwrite: 'overwrite',
    append: 'append',
    ignore: 'ignore',
    error: 'error',
    errorifexists: 'error',
    default: 'error',
  }),
);

/** `df.write`. The output is a folder, and what was there is removed only after the new files are whole. */
export class DataFrameWriter extends WithOptions {
  private saveMode: SaveMode = 'error';
  private partitionColumns: readonly string[] = [];

  /** @internal */
  constructor(private readonly data: DataFrame) {
    super();
  }

  /** What to do if the folder exists. By default that is an error. */
  mode(mode: WriteMode): this {
    const known = MODES.get(String(mode).toLowerCase());
    if (!known) throw invalidArgument(`'${mode}' is not a save mode. Use overwrite, append, ignore or error.`);
    this.saveMode = known;
    return this;
  }

  /** Writes a `key=value` folder for each value of these columns. */
  partitionBy(...columns: Several<string>): this {
    this.partitionColumns = flatten(columns);
    return this;
  }

  async save(path?: string, given: WriteOptions = {}): Promise<void> {
    if (!isRecord(given)) throw invalidArgument("The options of a write are an object, such as { mode: 'overwrite' }.");
    const { mode, format, partitionBy, ...rest } = given as WriteOptions;
    if (mode !== undefined) this.mode(mode);
    if (partitionBy !== undefined) this.partitionBy(partitionBy);
    const { path: pathOption, ...options } = this.options(rest as Record<string, OptionValue>).given;
    const { state } = this.data.sparkSession;
    const request = {
      format: format ?? this.source ?? getSetting(state.config, SETTINGS.defaultSource),
      options,
      partitionBy: this.partitionColumns,
    };
    const { saveMode } = this;
    await state.act(this.data.frame, (query, config) =>
      state.engine.write(query, request, path ?? pathOption ?? '', saveMode, config),
    );
  }

  parquet(path: string, options?: WriteOptions): Promise<void> {
    return this.format('parquet').save(path, options);
  }

  csv(path: string, options?: WriteOptions): Promise<void> {
    return this.format('csv').save(path, options);
  }
}
