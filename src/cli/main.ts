#!/usr/bin/env node
import { createRequire } from 'node:module';

import { Command, CommanderError } from 'commander';

import { executorCommand } from './executor.js';
import { submitCommand } from './jobs-submit.js';
import { exitWith, USAGE_ERROR } from './report.js';
import { sqlCommand } from './sql.js';

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

const EXAMPLES = `
Examples:
  kindling jobs submit job.ts -- --input 'trips/*/*' --output report
  kindling sql -e 'SELECT count(*) FROM parquet.\`trips/2021\`'

Exit codes: 0 on success, 1 if the work failed, 2 if the command was wrong.`;

const program = new Command('kindling')
  .description("Apache Spark's programming model in TypeScript.")
  .version(version)
  .option('--verbose', 'show the stack trace of an error')
  .enablePositionalOptions()
  .showHelpAfterError("Run with --help to see the command's usage.")
  .exitOverride()
  .addHelpText('after', EXAMPLES);

submitCommand(program.command('jobs').description('run jobs').addHelpText('after', EXAMPLES).command('submit'));
sqlCommand(program.command('sql'));
executorCommand(program.command('executor'));

// A reader such as `head` may stop listening.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  error.code === 'EPIPE' ? process.exit() : exitWith(error, false),
);

let verbose = false;
program.hook('preAction', (_, command) => {
  verbose = command.opts().verbose === true || program.opts().verbose === true;
  process.on('uncaughtException', (error) => exitWith(error, verbose));
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : USAGE_ERROR);
  exitWith(error, verbose);
});
