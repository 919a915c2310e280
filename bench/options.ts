import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { ENGINES, type Engine } from './engines.js';
import { JOBS, type Job } from './jobs.js';
import { STARTUPS_PER_RUN } from './race.js';

export interface Options {
  jobs: Job[];
  engines: Engine[];
  runs: number;
  scale: number;
  data: string;
}

function subsetOption(flag: string, choices: { name: string }[]): Option {
  const names = choices.map(({ name }) => name);
  return new Option(`${flag} <names>`, `some of ${names.join(',')}`).default(choices, 'all').argParser((text) => {
    const wanted = text.split(',').map((name) => name.trim());
    const unknown = wanted.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new InvalidArgumentError(`'${unknown}' is not one of ${names.join(', ')}.`);
    return choices.filter(({ name }) => wanted.includes(name));
  });
}

function parseRuns(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function parseScale(text: string): number {
  const scale = Number(text);
  if (!Number.isFinite(scale) || scale <= 0) throw new InvalidArgumentError('Give a number above 0, such as 0.01.');
  return scale;
}

export function readOptions(): Options {
  const options = new Command('npm run bench --')
    .description('Times the example jobs on Kindling and its peers, and checks that their answers agree.')
    .addOption(subsetOption('--jobs', JOBS))
    .addOption(subsetOption('--engines', ENGINES))
    .option('--runs <count>', `runs of each job; startup gets ${STARTUPS_PER_RUN} times as many`, parseRuns, 3)
    .option('--scale <factor>', '1 is 54 million taxi trips and 12 million lines of CSV', parseScale, 1)
    .option('--data <folder>', 'where the generated data is kept', '.bench-data')
    .addHelpText('after', '\nPYSPARK_PYTHON and SAIL_PYTHON name the Pythons that have those peers (default: python3).')
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .parse()
    .opts<Options>();
  return { ...options, data: resolve(options.data) };
}
