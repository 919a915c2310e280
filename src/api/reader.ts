import { getSetting } from '../types/config.js';
import type { Field } from '../types/data-type.js';
import { invalidArgument, unsupported } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import { DataFrame } from './data-frame.js';
import { fieldsFrom, type StructType } from './data-types.js';
import { WithOptions, type OptionValue } from './io-options.js';
import { isRecord } from './rows/from-user.js';
import type { SparkSession } from './session.js';

export interface ReadOptions {
  readonly schema?: StructType | string;
  readonly format?: string;
  readonly [option: string]: OptionValue | StructType;
}

/** Files, folders or globs. */
export type Paths = string | readonly string[];

/** `spark.read`. Files are listed, and their schema found, at the first action. */
export class DataFrameReader extends WithOptions {
  private fields: readonly Field[] | undefined;

  /** @internal */
  constructor(private readonly session: SparkSession) {
    super();
  }

  /** A StructType, or a DDL string such as `id INT, name STRING`. */
  schema(schema: StructType | string): this {
    this.fields = fieldsFrom(schema);
    return this;
  }

  load(paths?: Paths, { schema, format, ...rest }: ReadOptions = {}): DataFrame {
    if (schema !== undefined) this.schema(schema);
    this.options(rest as Record<string, OptionValue>);
    const { path, ...options } = this.given;
    const all = [paths ?? path ?? []].flat();
    if (all.length === 0 || all.some((each) => typeof each !== 'string'))
      throw invalidArgument('A read needs a path, as a string or an array of strings.');
    const source = format ?? this.source ?? getSetting(this.session.state.config, SETTINGS.defaultSource);
    return new DataFrame(this.session, {
      kind: 'read',
      format: source,
      paths: all,
      options,
      ...(this.fields ? { schema: this.fields } : {}),
    });
  }

  parquet(...paths: readonly Paths[] | readonly [...Paths[], ReadOptions]): DataFrame {
    const last = paths.at(-1);
    const options = isRecord(last) ? (last as ReadOptions) : undefined;
    return this.format('parquet').load((paths.slice(0, options ? -1 : undefined) as Paths[]).flat(), options);
  }

  csv(paths: Paths, options: ReadOptions = {}): DataFrame {
    if (!isRecord(options))
      throw unsupported(
        'a second argument of csv that is not an object of options',
        'Pass several paths as an array, and a schema as { schema }.',
      );
    return this.format('csv').load(paths, options);
  }

  table(name: string): DataFrame {
    return this.session.table(name);
  }
}
