import type { Inputs } from './data.js';

/** A job that reads files and writes a folder of Parquet. Every engine's form of it takes the same arguments. */
export interface FileJob {
  kind: 'files';
  name: string;
  /** Kindling's form of the job, in `examples/`. */
  example: string;
  inputArguments(inputs: Inputs): string[];
  /** Ways in which an engine's work differs from the others', by engine. */
  notes?: Record<string, string>;
}

/** Starts an engine, prints the answer to `SELECT 1` and exits. */
export interface StartupJob {
  kind: 'startup';
  name: string;
}

export type Job = FileJob | StartupJob;

function taxiArguments({ green, yellow }: Inputs): string[] {
  return ['--input_green', green, '--input_yellow', yellow];
}

export const JOBS: Job[] = [
  { kind: 'startup', name: 'startup' },
  { kind: 'files', name: 'revenue', example: 'revenue-report.ts', inputArguments: taxiArguments },
  {
    kind: 'files',
    name: 'convert',
    example: 'csv-to-parquet.ts',
    inputArguments: ({ forHire }) => ['--input', forHire],
    notes: { duckdb: 'writes one file, with no repartition to 24' },
  },
  {
    kind: 'files',
    name: 'joins',
    example: 'hourly-joins.ts',
    inputArguments: (inputs) => [...taxiArguments(inputs), '--zones', inputs.zones],
  },
];
