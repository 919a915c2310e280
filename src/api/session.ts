import { inspect } from 'node:util';

import { parseColumnName, parseStatement, type Statement } from '../sql/parser.js';
import { checkModifiable, isStatic, settingText, withSetting, type Config } from '../types/config.js';
import { at, invalidArgument, KindlingError, unsupported } from '../types/errors.js';
import { captureOrigin } from '../types/origin.js';
import { SETTINGS } from '../types/settings.js';
import { requireText } from './arguments.js';
import { DataFrame, partitionCount } from './data-frame.js';
import { schemaFrom, type DataType } from './data-types.js';
import { refuseLacking } from './lacking.js';
import { DataFrameReader } from './reader.js';
import { localRelation } from './rows/local-relation.js';
import { SessionState } from './session-state.js';

export type SettingValue = string | number | boolean;

/** The version of Apache Spark whose answers Kindling gives. */
const SPARK_VERSION = '4.3.0';

let active: SparkSession | undefined;
let submitted: Config = {};

/** What `--master` and `--conf` give. As with spark-submit, the program's own settings win. */
export function setSubmittedSettings(config: Config): void {
  submitted = config;
}

/** The settings of a running session: `spark.conf`. */
export class RuntimeConfig {
  static {
    refuseLacking(this.prototype, 'spark.conf');
  }

  /** @internal */
  constructor(private readonly state: SessionState) {}

  /** DataFrames that exist already keep the meaning that they were built with. */
  set(key: string, value: SettingValue): void {
    if ((value as unknown) === undefined) throw invalidArgument(`The setting ${key} has no value.`);
    this.state.set(key, String(value));
  }

  get(key: string): string;
  get<Fallback>(key: string, fallback: Fallback): string | Fallback;
  get(key: string, ...fallback: unknown[]): unknown {
    const text =
      fallback.length > 0 && !Object.hasOwn(this.state.config, key) ? undefined : settingText(this.state.config, key);
    if (text !== undefined || fallback.length > 0) return text ?? fallback[0];
    throw new KindlingError('SQL_CONF_NOT_FOUND', `${key} is not set. Set it, or pass a default to conf.get.`);
  }

  /** @internal */
  [inspect.custom](): string {
    return 'RuntimeConfig';
  }

  unset(key: string): void {
    checkModifiable(key);
    this.state.config = Object.fromEntries(Object.entries(this.state.config).filter(([other]) => other !== key));
  }
}

export class SessionBuilder {
  static {
    refuseLacking(this.prototype, 'SparkSession.builder()');
  }

  private settings: Config = {};

  appName(name: string): this {
    return this.config(SETTINGS.appName.key, name);
  }

  /** `local[*]`, `local[CORES]` or `local-cluster[EXECUTORS,CORES,MEMORY_MB]`. */
  master(url: string): this {
    return this.config(SETTINGS.master.key, url);
  }

  config(key: string, value: SettingValue): this;
  config(settings: Readonly<Record<string, SettingValue>>): this;
  config(key: string | Readonly<Record<string, SettingValue>>, value?: SettingValue): this {
    for (const [name, given] of Object.entries(typeof key === 'string' ? { [key]: value } : key)) {
      if (given === undefined) throw invalidArgument(`The setting ${name} has no value.`);
      this.settings = withSetting(this.settings, name, String(given));
    }
    return this;
  }

  /** The running session, with these settings applied; or a new one. A running session cannot change its master. */
  getOrCreate(): SparkSession {
    active ??= new SparkSession({ ...submitted, ...this.settings });
    for (const [key, text] of Object.entries(this.settings)) {
      if (!isStatic(key) || settingText(active.state.config, key) !== text) active.conf.set(key, text);
    }
    return active;
  }
}

/** The way in: reads data, runs SQL, and owns the executors. */
export class SparkSession {
  static {
    refuseLacking(this.prototype, 'SparkSession');
  }

  readonly conf: RuntimeConfig;
  /** The version of Apache Spark whose answers this session gives. */
  readonly version: string = SPARK_VERSION;
  /** @internal */
  readonly state: SessionState;

  /** @internal */
  constructor(config: Config) {
    this.state = new SessionState(config);
    this.conf = new RuntimeConfig(this.state);
  }

  static builder(): SessionBuilder {
    return new SessionBuilder();
  }

  static getActiveSession(): SparkSession | undefined {
    return active;
  }

  get read(): DataFrameReader {
    return new DataFrameReader(this);
  }

  /** A query's DataFrame. A command, such as CREATE TEMPORARY VIEW, starts at once. */
  sql(text: string, ...parameters: never[]): DataFrame {
    if (typeof text !== 'string') throw invalidArgument('spark.sql takes a string.');
    if (parameters.length > 0) throw unsupported('parameters in spark.sql', 'Use a DataFrame method with F.lit.');
    return at(captureOrigin(), () => this.execute(parseStatement(text)));
  }

  /** @internal */
  execute(statement: Statement): DataFrame {
    return new DataFrame(this, this.state.execute(statement));
  }

  /** A temporary view. */
  table(name: string): DataFrame {
    return this.execute({
      kind: 'query',
      query: { kind: 'table', parts: parseColumnName(requireText(name, "A view's name")) },
    });
  }

  /** One BIGINT column `id`, from `start` up to but not including `end`. */
  range(end: number | bigint): DataFrame;
  range(start: number | bigint, end: number | bigint, step?: number | bigint, numPartitions?: number): DataFrame;
  range(
    first: number | bigint,
    second?: number | bigint,
    step: number | bigint = 1,
    numPartitions?: number,
  ): DataFrame {
    const bound = (value: number | bigint): string => {
      if (typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value))
        return String(value);
      throw invalidArgument(`range takes whole numbers that fit a BIGINT, and was given ${String(value)}.`);
    };
    const partitions = numPartitions === undefined ? {} : { partitions: partitionCount(numPartitions) };
    return new DataFrame(this, {
      kind: 'range',
      start: bound(second === undefined ? 0 : first),
      end: bound(second ?? first),
      step: bound(step),
      ...partitions,
    });
  }

  /** Rows are objects or arrays. `schema` is a DDL string, a StructType or the columns' names; types not given are inferred. */
  createDataFrame(data: Iterable<unknown>, schema: DataType | string | readonly string[] = []): DataFrame {
    const given = Array.isArray(schema) ? (schema as readonly string[]) : schemaFrom(schema as DataType | string);
    return new DataFrame(
      this,
      at(captureOrigin(), () => localRelation(data, given)),
    );
  }

  /** @internal */
  [inspect.custom](): string {
    return `SparkSession (${this.conf.get(SETTINGS.master.key)})`;
  }

  /** Cancels what is running, ends the executors and removes their files. */
  async stop(): Promise<void> {
    if (active === this) active = undefined;
    await this.state.finishCommands().finally(() => this.state.engine.stop());
  }
}
