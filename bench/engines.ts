// How each engine is found and started.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { FileJob } from './jobs.js';
import type { Command } from './measure.js';

export interface Engine {
  name: string;
  /** Why the engine cannot run on this machine, if it cannot. */
  whyMissing?(): string | undefined;
  jobCommand(job: FileJob, args: string[]): Command;
  startupCommand?(): Command;
}

function inProject(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

const CLI = inProject('dist/cli.js');
const PYSPARK_JOBS = inProject('bench/peers/pyspark_jobs.py');
const SPARK_PYTHON = process.env.PYSPARK_PYTHON || 'python3';
const SAIL_PYTHON = process.env.SAIL_PYTHON || 'python3';

function kindlingOn(name: string, master: string): Engine {
  return {
    name,
    whyMissing: () => (existsSync(CLI) ? undefined : 'it is not built; run `npm run build`'),
    jobCommand: (job, args) => {
      const example = inProject(`examples/${job.example}`);
      return [process.execPath, CLI, 'jobs', 'submit', '--master', master, example, '--', ...args];
    },
  };
}

/** Compiles a peer ahead of its runs, so that it pays for no TypeScript loader. */
function compiledPeer(name: string): string {
  // Inside node_modules, its import of DuckDB still resolves.
  const outfile = inProject(`node_modules/.cache/kindling-bench/${name}.mjs`);
  const entryPoints = [inProject(`bench/peers/${name}.ts`)];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  return outfile;
}

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

function whySparkIsMissing(): string | undefined {
  // py4j tells the whole of PySpark from pyspark-client, which cannot start a JVM.
  if (!succeeds(SPARK_PYTHON, '-c', 'import pyspark, py4j')) {
    return `${SPARK_PYTHON} has no pyspark; install it, or set PYSPARK_PYTHON to a Python that has it`;
  }
  const java = process.env.JAVA_HOME ? `${process.env.JAVA_HOME}/bin/java` : 'java';
  return succeeds(java, '-version') ? undefined : `${java} does not run; install Java, or set JAVA_HOME`;
}

function whySailIsMissing(): string | undefined {
  if (succeeds(SAIL_PYTHON, '-c', 'import pysail, pyspark')) return undefined;
  return `${SAIL_PYTHON} has no Sail; install pysail==0.7.2 and pyspark-client==4.2.0, or set SAIL_PYTHON`;
}

/** The first engine that runs is the baseline, for ratios and for answers. */
export const ENGINES: Engine[] = [
  {
    ...kindlingOn('kindling', 'local[*]'),
    startupCommand: () => [process.execPath, CLI, 'sql', '-e', 'SELECT 1'],
  },
  kindlingOn('kindling-cluster', 'local-cluster[2,1,2048]'),
  {
    name: 'duckdb',
    jobCommand: (job, args) => [process.execPath, compiledPeer('duckdb'), job.name, ...args],
    startupCommand: () => [process.execPath, compiledPeer('duckdb-startup')],
  },
  {
    name: 'sail',
    whyMissing: whySailIsMissing,
    jobCommand: (job, args) => [SAIL_PYTHON, PYSPARK_JOBS, 'sail', job.name, ...args],
  },
  {
    name: 'spark',
    whyMissing: whySparkIsMissing,
    jobCommand: (job, args) => [
      SPARK_PYTHON,
      PYSPARK_JOBS,
      'spark',
      job.name,
      `--cores=${availableParallelism()}`,
      ...args,
    ],
  },
];
