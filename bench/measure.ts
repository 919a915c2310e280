// Runs one command, from its start to its exit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { MemoryWatch } from './memory.js';

export type Command = [program: string, ...args: string[]];

export interface Measurement {
  seconds: number;
  peakMb: number;
  stdout: string;
}

const ERROR_LINES_SHOWN = 15;

/** Rejects, with the end of the command's stderr, if it fails. */
export async function measure([program, ...args]: Command, cwd: string): Promise<Measurement> {
  const memory = new MemoryWatch();
  const start = performance.now();
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const endChild = (): boolean => child.kill();
  process.once('exit', endChild);
  if (child.pid !== undefined) memory.start(child.pid);
  const printed = Promise.all([text(child.stdout), text(child.stderr)]);
  try {
    const [status, signal] = await once(child, 'exit');
    const seconds = (performance.now() - start) / 1000;
    // A JVM outlives its Python for a moment. Waiting for the pipes keeps that moment out of the next run.
    const [stdout, stderr] = await printed;
    if (status === 0) return { seconds, peakMb: memory.stop(), stdout };
    const lastLines = stderr.trimEnd().split('\n').slice(-ERROR_LINES_SHOWN).join('\n');
    throw new Error(`ended with ${signal ?? `status ${status}`}\n${lastLines}`);
  } finally {
    memory.stop();
    process.off('exit', endChild);
  }
}
