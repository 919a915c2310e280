import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Starts the `kindling` command. `done` gives its exit and what it printed. */
export function start(args, { input = '', withTapHandlers = false, ...options } = {}) {
  const env = { ...process.env, ...options.env };
  // tap puts its loaders and its signal handlers (signal-exit) into every child, and a user's command has none.
  const clean = withTapHandlers ? [] : ['-u', 'NODE_OPTIONS'];
  const child = spawn('env', [...clean, process.execPath, `${ROOT}dist/cli.js`, ...args], {
    ...options,
    env,
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.end(input);
  return { child, output, done: once(child, 'close').then(([code, signal]) => ({ code, signal, ...output })) };
}

export const kindling = (args, options = {}) => start(args, options).done;

export async function eventually(test) {
  for (let tries = 0; tries < 1500; tries++) {
    const found = await test();
    if (found) return found;
    await sleep(20);
  }
  throw new Error(`Still not so: ${test}`);
}

export const HAS_PROC = process.platform === 'linux';

function readProc(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** The live executors whose files lie beneath `folder`, which only the calling test uses. */
export function executorsUsing(folder) {
  return readdirSync('/proc').flatMap((pid) => {
    const args = /^\d+$/.test(pid) ? readProc(pid, 'cmdline').split('\0') : [];
    const flag = (name) => args[args.indexOf(name) + 1];
    if (args[2] !== 'executor' || !flag('--folder').startsWith(`${folder}/`)) return [];
    return [{ pid: Number(pid), args, driver: flag('--driver'), folder: flag('--folder') }];
  });
}

export const filesBeneath = (folder) => readdirSync(folder, { recursive: true }).sort();
