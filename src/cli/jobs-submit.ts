import { realpathSync, statSync } from 'node:fs';
import Module, { register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

import type { Command } from 'commander';

import { settingsOf, withSessionOptions, type SessionOptions } from './session-options.js';

const EXAMPLES = `
The job may lie anywhere, and imports 'kindling' with no node_modules beside it.
What follows -- is its process.argv.slice(2).

Examples:
  kindling jobs submit job.ts -- --input 'trips/*/*' --output report
  kindling jobs submit --master 'local-cluster[2,1,1024]' job.ts
  kindling jobs submit --conf spark.sql.session.timeZone=UTC job.js`;

/** Node 20's hooks do not see `require`, and it has no public way to resolve a name for it. */
function resolveForRequire(): void {
  const loader = Module as unknown as { _resolveFilename: (name: string, ...rest: unknown[]) => string };
  const resolve = loader._resolveFilename.bind(Module);
  const own = fileURLToPath(new URL('./index.js', import.meta.url));
  loader._resolveFilename = (name, ...rest): string => resolve(name === 'kindling' ? own : name, ...rest);
}

async function submit(file: string, args: readonly string[], options: SessionOptions, command: Command): Promise<void> {
  const settings = settingsOf(options, command);
  if (!/\.[cm]?[jt]s$/.test(file)) command.error(`ERROR: ${file} is not a job. Give a .ts or .js file.`);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new Error(`The job ${file} does not exist. Check its path.`);
  const path = realpathSync(file);
  // Before the hooks, through which every later import must pass.
  const { setSubmittedSettings } = await import('../api/session.js');
  setSubmittedSettings(settings);
  process.setSourceMapsEnabled(true);
  register('./job-loader.js', import.meta.url);
  resolveForRequire();
  process.argv = [process.execPath, path, ...args];
  await import(pathToFileURL(path).href);
}

export function submitCommand(command: Command): void {
  withSessionOptions(command)
    .description('run a .ts or .js file as a job')
    .usage('[options] FILE [-- ARGS...]')
    .argument('<FILE>', "the job's file")
    .argument('[ARGS...]', "the job's own arguments, after --")
    .addHelpText('after', EXAMPLES)
    .action(submit);
}
