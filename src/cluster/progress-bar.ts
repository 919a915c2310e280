import type { Listener, StageProgress } from '../scheduler/events.js';

/** Quick jobs show nothing. */
const FIRST_AFTER_MS = 500;
const REDRAW_EVERY_MS = 200;
const CLEAR_LINE = '\r\x1b[2K';

/** As Spark's: `[Stage 1:=====>      (2 + 2) / 8]`, and the seconds so far, since one task may be a whole query. */
function render({ stageId, done, running, total }: StageProgress, seconds: number, width: number): string {
  const [head, tail] = [`[Stage ${stageId}:`, `(${done} + ${running}) / ${total}] ${seconds.toFixed(1)} s`];
  const room = Math.max(1, Math.min(width, 100) - head.length - tail.length - 1);
  return head + `${'='.repeat(Math.floor(((room - 1) * done) / total))}>`.padEnd(room) + tail;
}

export function progressBar(terminal: NodeJS.WriteStream): Listener {
  let [jobs, startedAt, drawn] = [0, 0, false];
  let latest: StageProgress | undefined;
  let timer: NodeJS.Timeout | undefined;
  const draw = (): void => {
    const elapsed = Date.now() - startedAt;
    if (!latest || elapsed < FIRST_AFTER_MS) return;
    drawn = true;
    terminal.write(CLEAR_LINE + render(latest, elapsed / 1000, terminal.columns || 80));
  };
  return (event) => {
    if (event.kind === 'taskStarted' || event.kind === 'taskEnded') latest = event;
    else if (event.kind === 'jobStarted' && jobs++ === 0)
      [startedAt, timer] = [Date.now(), setInterval(draw, REDRAW_EVERY_MS).unref()];
    else if (event.kind === 'jobEnded' && --jobs === 0) {
      clearInterval(timer);
      if (drawn) terminal.write(CLEAR_LINE);
      [latest, drawn] = [undefined, false];
    }
  };
}
