// Ctrl-C. The handlers exist only while there is work to undo, so at other times it ends the program at once.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const active = new Set<{ readonly stop: () => Promise<void> }>();
let dying = false;

function listen(on: boolean): void {
  for (const signal of SIGNALS) process[on ? 'on' : 'off'](signal, interrupt);
}

/** The package signal-exit, which many others use, listens too, and leaves the decision to any other listener. */
function deferringListeners(): number {
  const emitters = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ] as ({ count?: number } | undefined)[];
  return emitters.reduce((total, emitter) => total + (emitter?.count ?? 0), 0);
}

function interrupt(signal: NodeJS.Signals): void {
  // A program with a handler of its own decides for itself.
  if (process.listenerCount(signal) > 1 + deferringListeners()) return;
  dying = true;
  listen(false);
  void Promise.allSettled([...active].map(({ stop }) => stop())).then(() => process.kill(process.pid, signal));
}

/** Runs `work`. On a signal, `stop` is awaited and the process then dies of it, with no more of the user's code run. */
export async function interruptible<T>(work: Promise<T>, stop: () => Promise<void>): Promise<T> {
  const entry = { stop };
  if (active.add(entry).size === 1 && !dying) listen(true);
  try {
    return await work;
  } finally {
    if (dying) await new Promise(() => setTimeout(() => undefined, 1 << 30));
    active.delete(entry);
    if (active.size === 0) listen(false);
  }
}
