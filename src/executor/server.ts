// An executor in a process of its own.
import { createReadStream, createWriteStream } from 'node:fs';
import { json } from 'node:stream/consumers';
import { finished, pipeline } from 'node:stream/promises';
import { serialize } from 'node:v8';

import { KindlingError, messageOf } from '../types/errors.js';
import type { FetchBlock } from './block-store.js';
import { Executor, type ExecutorOptions } from './executor.js';
import { HEARTBEAT_MS, open, responseTo, serve, type Handler } from './protocol.js';
import type { Task } from './task.js';

export interface ServerOptions extends Omit<ExecutorOptions, 'fetch'> {
  readonly driver: string;
  readonly host: string;
  readonly secret: string;
}

const FETCH_IDLE_MS = 60_000;

function fetcher(secret: string): FetchBlock {
  return async (jobId, { address, attemptId, index }, path) => {
    const outgoing = open({ address, secret }, `GET /jobs/${jobId}/blocks/${attemptId}/${index}`).end();
    outgoing.setTimeout(FETCH_IDLE_MS, () => outgoing.destroy(new Error('it stopped answering')));
    await pipeline(await responseTo(outgoing), createWriteStream(path));
  };
}

function routes(executor: Executor): Handler {
  return async (route, request, response) => {
    const [first = 0, second = 0, third = 0] = route.match(/\d+/g)?.map(Number) ?? [];
    switch (route.replace(/\d+/g, 'N')) {
      case 'POST /tasks':
        return void response.end(serialize(await executor.run((await json(request)) as Task)));
      case 'DELETE /tasks/N':
        executor.kill(first);
        return void response.end();
      case 'DELETE /jobs/N':
        await executor.release(first);
        return void response.end();
      case 'GET /jobs/N/blocks/N/N': {
        const path = await executor.blocks.find(first, second, third);
        if (path !== undefined) return pipeline(createReadStream(path), response);
      }
    }
    response.writeHead(404).end();
  };
}

/** Works for a driver until that hangs up or `stop` fires, and leaves nothing behind. */
export async function runExecutor(
  { driver, host, secret, ...options }: ServerOptions,
  stop: AbortSignal,
): Promise<void> {
  const executor = new Executor({ ...options, fetch: fetcher(secret) });
  const [{ server, address }] = await Promise.all([serve(host, secret, routes(executor)), executor.database()]);
  const query = new URLSearchParams({ id: options.id, address, cores: String(options.cores) });
  const registration = open({ address: driver, secret, signal: stop }, `POST /executors?${query.toString()}`);
  const heartbeat = setInterval(() => registration.write('.'), HEARTBEAT_MS);
  try {
    registration.write('.');
    const response = await responseTo(registration).catch((error: unknown) => {
      throw new KindlingError(
        'DRIVER_UNREACHABLE',
        `The executor could not join the driver at ${driver}: ${messageOf(error)}.`,
      );
    });
    await finished(response.resume()).catch(() => undefined);
  } finally {
    clearInterval(heartbeat);
    registration.destroy();
    server.close().closeAllConnections();
    await executor.stop();
  }
}
