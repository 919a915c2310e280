// The driver's side of the protocol, for any executor that runs in another process.
import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { deserialize } from 'node:v8';

import { slotsFor } from '../executor/executor.js';
import { HEARTBEAT_MS, send, serve, type Handler, type Peer } from '../executor/protocol.js';
import type { TaskOutcome, TaskRunner } from '../executor/task.js';
import { messageOf } from '../types/errors.js';
import type { ClusterListener } from './cluster.js';

export interface DriverServer {
  readonly address: string;
  readonly secret: string;
  /** Hangs up on every executor, which makes it exit. */
  close(): void;
}

/** Counted in ticks and not by the clock, so that a driver that was itself busy blames nobody. */
const MAX_SILENT_TICKS = 60;
const KILL_EVERY_MS = 200;

function remoteRunner(peer: Peer, lose: (reason: string) => void): TaskRunner {
  const running = new Set<number>();
  const tell = (route: string): Promise<void> =>
    send(peer, route).then(
      () => undefined,
      () => undefined,
    );
  return {
    async run(task) {
      running.add(task.attemptId);
      try {
        return deserialize(await send(peer, 'POST /tasks', JSON.stringify(task))) as TaskOutcome;
      } catch (error) {
        lose(messageOf(error));
        return { kind: 'failure', condition: 'EXECUTOR_LOST', detail: messageOf(error), transient: true };
      } finally {
        running.delete(task.attemptId);
      }
    },
    /** Repeated, since it may overtake the task itself. */
    kill(attemptId) {
      if (running.has(attemptId))
        void tell(`DELETE /tasks/${attemptId}`).then(() =>
          setTimeout(() => this.kill(attemptId), KILL_EVERY_MS).unref(),
        );
    },
    release: (jobId) => tell(`DELETE /jobs/${jobId}`),
  };
}

/** An executor belongs to the application for as long as its registration stays open and keeps sending. */
function registrations(secret: string, listener: Omit<ClusterListener, 'failed'>): Handler {
  return (route, request, response) => {
    const query = new URLSearchParams(route.split('?')[1]);
    const [id, address, cores] = [query.get('id'), query.get('address'), Number(query.get('cores'))];
    if (!route.startsWith('POST /executors?') || !id || !address || !(cores >= 1))
      return void response.writeHead(404).end();
    const gone = new AbortController();
    setMaxListeners(0, gone.signal);
    let silentTicks = 0;
    const lose = (reason: string): void => {
      if (gone.signal.aborted) return;
      clearInterval(watch);
      gone.abort();
      response.destroy();
      listener.lost(id, reason);
    };
    const watch = setInterval(
      () => ++silentTicks > MAX_SILENT_TICKS && lose(`it sent no heartbeat for ${MAX_SILENT_TICKS} seconds`),
      HEARTBEAT_MS,
    ).unref();
    request.on('data', () => (silentTicks = 0)).socket.unref();
    response.on('close', () => lose('its process ended, perhaps for lack of memory')).flushHeaders();
    listener.added(
      { id, address, slots: slotsFor(cores) },
      remoteRunner({ address, secret, signal: gone.signal }, lose),
    );
  };
}

export async function startDriverServer(
  host: string,
  listener: Omit<ClusterListener, 'failed'>,
): Promise<DriverServer> {
  const secret = randomBytes(32).toString('hex');
  const { server, address } = await serve(host, secret, registrations(secret, listener));
  server.unref();
  return { address, secret, close: () => server.close().closeAllConnections() };
}
