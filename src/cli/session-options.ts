import { InvalidArgumentError, type Command } from 'commander';

import { parseMaster } from '../cluster/master.js';
import { withSetting, type Config } from '../types/config.js';
import { messageOf } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';

export interface SessionOptions {
  readonly master?: string;
  readonly name?: string;
  readonly conf?: readonly string[];
}

function keyAndValue(text: string, earlier: readonly string[] = []): string[] {
  if (!/^[^=]+=/.test(text)) throw new InvalidArgumentError('Write it as KEY=VALUE.');
  return [...earlier, text];
}

export function withSessionOptions(command: Command): Command {
  return command
    .option('--master <MASTER>', 'local[*] (the default), local[CORES] or local-cluster[EXECUTORS,CORES,MEMORY_MB]')
    .option('--name <NAME>', "the application's name")
    .option('-c, --conf <KEY=VALUE>', 'a Spark setting; may be repeated', keyAndValue)
    .option('--verbose', 'show the stack trace of an error');
}

/** A setting or a master that is refused is a usage error, found before the job starts. */
export function settingsOf({ master, name, conf = [] }: SessionOptions, command: Command): Config {
  const pairs = [
    ...conf,
    ...(master === undefined ? [] : [`${SETTINGS.master.key}=${master}`]),
    ...(name === undefined ? [] : [`${SETTINGS.appName.key}=${name}`]),
  ];
  try {
    const config = pairs.reduce<Config>(
      (all, pair) => withSetting(all, pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)),
      {},
    );
    parseMaster(config[SETTINGS.master.key] ?? 'local');
    return config;
  } catch (error) {
    return command.error(`ERROR: ${messageOf(error)}`);
  }
}
