import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { SECRET_VARIABLE } from '../executor/protocol.js';
import { optionalSetting, type Config } from '../types/config.js';
import { messageOf } from '../types/errors.js';
import { SETTINGS } from '../types/settings.js';
import { localDirOf, newScratchFolder, type Cluster, type ClusterListener } from './cluster.js';
import { startDriverServer, type DriverServer } from './driver-server.js';
import type { Master } from './master.js';

/** The build puts every file of the package in one folder. */
const COMMAND = fileURLToPath(new URL('./cli.js', import.meta.url));
/** Executors that may exit in a row before they have joined. */
const MAX_FAILED_STARTS = 3;

/** Executors as `kindling executor` processes on this machine. One that exits is replaced. */
export class LocalCluster implements Cluster {
  private readonly processes = new Map<
    string,
    { readonly child: ChildProcess; readonly folder: string; joined: boolean }
  >();
  private readonly server: Promise<DriverServer>;
  private lastId = -1;
  private failedStarts = 0;
  private stopped = false;

  constructor(
    private readonly master: Master & { kind: 'local-cluster' },
    private readonly config: Config,
    private readonly listener: ClusterListener,
  ) {
    this.server = startDriverServer('127.0.0.1', {
      added: (executor, runner) => {
        const process = this.processes.get(executor.id);
        if (process) process.joined = true;
        this.failedStarts = 0;
        listener.added(executor, runner);
      },
      lost: (executorId, reason) => {
        this.processes.get(executorId)?.child.kill('SIGKILL');
        listener.lost(executorId, reason);
      },
    });
    this.server.then(
      (server) => Array.from({ length: master.executors }, () => this.spawn(server)),
      (error: unknown) => listener.failed(`The driver cannot listen on 127.0.0.1: ${messageOf(error)}.`),
    );
  }

  async stop(): Promise<void> {
    const exits = [...this.processes.values()].map(({ child }) => {
      child.ref();
      return once(child, 'exit').catch(() => undefined);
    });
    this.abandon();
    await Promise.all(exits);
    (await this.server.catch(() => undefined))?.close();
  }

  abandon(): void {
    this.stopped = true;
    for (const { child, folder } of this.processes.values()) {
      child.kill('SIGKILL');
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  private spawn(server: DriverServer): void {
    if (this.stopped) return;
    const [id, folder] = [String(++this.lastId), newScratchFolder(localDirOf(this.config))];
    const memoryMb = Math.min(
      this.master.memoryMb,
      Math.floor((optionalSetting(this.config, SETTINGS.executorMemory) ?? Infinity) / 2 ** 20),
    );
    const options = [
      '--driver',
      server.address,
      '--id',
      id,
      '--cores',
      String(this.master.cores),
      '--memory',
      String(memoryMb),
      '--folder',
      folder,
    ];
    // Detached, so that Ctrl-C reaches only the driver, which then stops them in order.
    const child = spawn(process.execPath, [COMMAND, 'executor', ...options], {
      env: { ...process.env, [SECRET_VARIABLE]: server.secret },
      stdio: 'ignore',
      detached: true,
    });
    child.unref();
    this.processes.set(id, { child, folder, joined: false });
    const ended = (how: string): void => {
      const joined = this.processes.get(id)?.joined;
      if (!this.processes.delete(id)) return;
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
      if (joined === true || ++this.failedStarts < MAX_FAILED_STARTS) this.spawn(server);
      else if (this.processes.size === 0)
        this.listener.failed(`No executor could start: the last one ${how}. Try the master local[*].`);
    };
    child
      .on('exit', (code, signal) => ended(`exited with ${signal ?? `code ${code}`}`))
      .on('error', (error) => ended(`failed with ${error.message}`));
  }
}
