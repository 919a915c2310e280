// Runs one job on several engines, then checks their answers.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { findDifference } from './compare.js';
import type { Inputs } from './data.js';
import type { Engine } from './engines.js';
import type { FileJob } from './jobs.js';
import { measure, type Command, type Measurement } from './measure.js';

export interface Result {
  engine: string;
  runs: Measurement[];
  /** Set if the engine failed or gave another answer. */
  problem?: string;
  note?: string | undefined;
}

interface Entrant extends Result {
  command: Command;
  output?: string;
}

/** A start-up is short and noisy, so it is repeated this many times for each run of another job. */
export const STARTUPS_PER_RUN = 7;

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Engines take turns, so that a slow spell of the machine falls on them all. */
async function takeTurns(job: string, entrants: Entrant[], runs: number, scratch: string): Promise<void> {
  console.error(`Running ${job} on ${entrants.map(({ engine }) => engine).join(', ') || 'no engine'}`);
  for (let run = 0; run < runs; run++) {
    for (const entrant of entrants.filter(({ problem }) => !problem)) {
      if (entrant.output) rmSync(entrant.output, { recursive: true, force: true });
      try {
        entrant.runs.push(await measure(entrant.command, scratch));
      } catch (error) {
        entrant.runs = [];
        entrant.problem = messageOf(error);
      }
    }
  }
}

export async function raceStartup(engines: Engine[], runs: number, scratch: string): Promise<Result[]> {
  const entrants = engines.flatMap(({ name, startupCommand }): Entrant[] =>
    startupCommand ? [{ engine: name, command: startupCommand(), runs: [] }] : [],
  );
  await takeTurns('startup', entrants, runs * STARTUPS_PER_RUN, scratch);
  for (const entrant of entrants) {
    // The last number printed is the value, whether or not a table is drawn around it.
    const wrong = entrant.runs.find(({ stdout }) => stdout.match(/\d+/g)?.at(-1) !== '1');
    if (wrong) entrant.problem = `answered SELECT 1 with ${JSON.stringify(wrong.stdout)}`;
  }
  return entrants;
}

export async function raceFileJob(
  job: FileJob,
  inputs: Inputs,
  engines: Engine[],
  runs: number,
  scratch: string,
): Promise<Result[]> {
  const entrants = engines.map((engine): Entrant & { output: string } => {
    const output = join(scratch, `${job.name}-${engine.name}`);
    const command = engine.jobCommand(job, [...job.inputArguments(inputs), '--output', output]);
    return { engine: engine.name, command, output, runs: [], note: job.notes?.[engine.name] };
  });
  await takeTurns(job.name, entrants, runs, scratch);

  const [baseline, ...others] = entrants.filter(({ problem }) => !problem);
  if (baseline) {
    for (const other of others) {
      const difference = await findDifference(baseline.output, other.output).catch(messageOf);
      if (difference) other.problem = `disagrees with ${baseline.engine}: ${difference}`;
    }
  }
  for (const { output } of entrants) rmSync(output, { recursive: true, force: true });
  return entrants;
}
