import { existsSync } from 'node:fs';

import { InvalidArgumentError, type Command } from 'commander';

interface ExecutorFlags {
  readonly driver: string;
  readonly id: string;
  readonly host: string;
  readonly cores: number;
  readonly memory: number;
  readonly folder: string;
}

function positive(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

async function run({ memory, ...flags }: ExecutorFlags, command: Command): Promise<void> {
  const [{ runExecutor }, { SECRET_VARIABLE }] = await Promise.all([
    import('../executor/server.js'),
    import('../executor/protocol.js'),
  ]);
  const secret = process.env[SECRET_VARIABLE];
  if (!secret)
    command.error(`ERROR: ${SECRET_VARIABLE} is not set. A driver starts its own executors: use kindling jobs submit.`);
  if (existsSync(flags.folder))
    command.error(`ERROR: ${flags.folder} exists. Give a new path: the executor removes it when it ends.`);
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  await runExecutor({ ...flags, secret, memoryBytes: memory * 2 ** 20 }, stop.signal);
}

export function executorCommand(command: Command): void {
  command
    .description('run tasks for a driver, which starts this command itself')
    .requiredOption('--driver <URL>', "the driver's address")
    .requiredOption('--id <ID>', "this executor's name")
    .option('--host <HOST>', 'the address to listen on', '127.0.0.1')
    .option('--cores <COUNT>', 'threads to use', positive, 1)
    .option('--memory <MB>', 'memory to use', positive, 1024)
    .requiredOption('--folder <PATH>', 'a new folder for shuffles and spills')
    .action(run);
}
