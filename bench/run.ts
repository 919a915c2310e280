// `npm run bench`. Exits with 1 if an engine fails or the answers differ.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, constants, cpus } from 'node:os';
import { join } from 'node:path';
import { prepareInputs } from './data.js';
import type { Engine } from './engines.js';
import { readOptions, type Options } from './options.js';
import { raceFileJob, raceStartup, STARTUPS_PER_RUN } from './race.js';
import { formatResults } from './report.js';

function installedEngines(engines: Engine[]): Engine[] {
  return engines.filter((engine) => {
    const reason = engine.whyMissing?.();
    if (reason) console.log(`Skipping ${engine.name}: ${reason}.`);
    return !reason;
  });
}

/** A folder for the engines' output, on the same disk as their input, removed however we exit. */
function makeScratchFolder(parent: string): string {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, 'output-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
  return folder;
}

async function runBenchmark({ jobs, engines: wanted, runs, scale, data }: Options): Promise<void> {
  const engines = installedEngines(wanted);
  if (engines.length === 0) throw new Error('None of the chosen engines is installed.');
  const scratch = makeScratchFolder(data);

  console.log(`${availableParallelism()} cores (${cpus()[0]?.model}), Node ${process.version}, scale ${scale}.`);
  console.log(`Seconds from start to exit: median of ${runs} runs (${runs * STARTUPS_PER_RUN} for startup).`);
  console.log('Peak MB: resident memory of the whole process tree, highest of all runs.');
  for (const job of jobs) {
    const results =
      job.kind === 'startup'
        ? await raceStartup(engines, runs, scratch)
        : await raceFileJob(job, await prepareInputs(data, scale), engines, runs, scratch);
    if (results.length > 0) console.log(`\n${formatResults(job.name, results)}\n`);
    if (results.some(({ problem }) => problem)) process.exitCode = 1;
  }
}

try {
  await runBenchmark(readOptions());
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
