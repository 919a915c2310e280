import { systemZoneId, requireZone } from './datetime/time-zone.js';

/** How to read a setting's text. `read` returns undefined for text that is not `expected`. */
export interface Syntax<T> {
  readonly expected: string;
  readonly read: (text: string) => T | undefined;
}

export interface Setting<T> extends Syntax<T> {
  readonly key: string;
  readonly fallback: () => string | undefined;
  /** Fixed once the session has started. */
  readonly static?: true;
}

const BYTE_UNITS = 'bkmgt';

export const flag: Syntax<boolean> = {
  expected: 'true or false',
  read: (text) => (/^\s*(?:true|false)\s*$/i.test(text) ? /true/i.test(text) : undefined),
};

export const anyText: Syntax<string> = { expected: 'text', read: (text) => text };

const count: Syntax<number> = {
  expected: 'a whole number from 1 to 100000',
  read: (text) => (/^\s*[1-9]\d*\s*$/.test(text) && Number(text) <= 100_000 ? Number(text) : undefined),
};

function bytes(bareUnit: string, least: number): Syntax<number> {
  return {
    expected: 'a size such as 512m or 4g',
    read(text) {
      const [, amount, unit] = /^(-?\d+)(?:([kmgt])b?|(b))?$/.exec(text.trim().toLowerCase()) ?? [];
      const size = Number(amount) * 1024 ** BYTE_UNITS.indexOf(unit ?? (/b$/i.test(text) ? 'b' : bareUnit));
      return size >= least ? size : undefined;
    },
  };
}

export function oneOf<const T extends string>(...choices: readonly T[]): Syntax<T> {
  return {
    expected: `one of ${choices.join(', ')}`,
    read: (text) => choices.find((choice) => choice.toLowerCase() === text.trim().toLowerCase()),
  };
}

export const parquetCodec = oneOf('snappy', 'gzip', 'zstd', 'lz4_raw', 'none', 'uncompressed');

function setting<T>(key: string, syntax: Syntax<T>, fallback?: string | (() => string)): Setting<T> {
  return { key, ...syntax, fallback: typeof fallback === 'function' ? fallback : (): string | undefined => fallback };
}

const atStart = <T>(definition: Setting<T>): Setting<T> => ({ ...definition, static: true });

/** Every setting that Kindling acts on. docs/configuration.md describes them. */
export const SETTINGS = {
  master: atStart(setting('spark.master', anyText, 'local[*]')),
  appName: setting('spark.app.name', anyText, 'kindling'),
  localDir: atStart(setting('spark.local.dir', anyText)),
  driverMemory: atStart(setting('spark.driver.memory', bytes('m', 64 << 20))),
  executorMemory: atStart(setting('spark.executor.memory', bytes('m', 64 << 20))),
  maxResultSize: setting('spark.driver.maxResultSize', bytes('b', 0), '1g'),
  maxTaskFailures: atStart(setting('spark.task.maxFailures', count, '4')),
  parallelism: setting('spark.default.parallelism', count),
  showProgress: atStart(setting('spark.ui.showConsoleProgress', flag, 'true')),
  ansi: setting('spark.sql.ansi.enabled', flag, 'true'),
  timeZone: setting('spark.sql.session.timeZone', { expected: 'a time zone', read: requireZone }, systemZoneId),
  shufflePartitions: setting('spark.sql.shuffle.partitions', count),
  advisoryPartitionBytes: setting('spark.sql.adaptive.advisoryPartitionSizeInBytes', bytes('b', 1), '64m'),
  broadcastThreshold: setting('spark.sql.autoBroadcastJoinThreshold', bytes('b', -Infinity), '10m'),
  maxPartitionBytes: setting('spark.sql.files.maxPartitionBytes', bytes('b', 1), '128m'),
  openCostBytes: setting('spark.sql.files.openCostInBytes', bytes('b', 0), '4m'),
  parquetCodec: setting('spark.sql.parquet.compression.codec', parquetCodec, 'snappy'),
  inferPartitionTypes: setting('spark.sql.sources.partitionColumnTypeInference.enabled', flag, 'true'),
  defaultSource: setting('spark.sql.sources.default', anyText, 'parquet'),
} as const;

/** Settings of Spark's for which Kindling has only one behaviour: they may be set to that value. */
export const FIXED_SETTINGS: Readonly<Record<string, string>> = {
  'spark.sql.caseSensitive': 'false',
  'spark.sql.crossJoin.enabled': 'true',
  'spark.sql.adaptive.enabled': 'false',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  'spark.sql.mapKeyDedupPolicy': 'EXCEPTION',
  'spark.sql.parquet.mergeSchema': 'false',
  'spark.sql.parquet.outputTimestampType': 'TIMESTAMP_MICROS',
  'spark.sql.sources.partitionOverwriteMode': 'STATIC',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  'spark.sql.files.ignoreCorruptFiles': 'false',
  'spark.sql.files.ignoreMissingFiles': 'false',
  'spark.dynamicAllocation.enabled': 'false',
  'spark.eventLog.enabled': 'false',
  'spark.speculation': 'false',
  'spark.ui.enabled': 'false',
};

/** Settings that only mean something to a JVM, and are accepted without effect. A `*` stands for any text. */
export const JVM_SETTINGS: readonly string[] = [
  'spark.serializer',
  'spark.kryo*',
  'spark.memory.*',
  'spark.cleaner.*',
  'spark.*.extraJavaOptions',
  'spark.*.defaultJavaOptions',
  'spark.*.extraClassPath',
  'spark.*.extraLibraryPath',
  'spark.*.userClassPathFirst',
  'spark.sql.codegen.*',
  'spark.sql.execution.arrow.*',
  'spark.sql.parquet.enableVectorizedReader',
];
