import { fileURLToPath } from 'node:url';

/** Where the user wrote something: a place in SQL text, or a call in their program. */
export type Origin = SqlOrigin | CodeOrigin;

export interface SqlOrigin {
  readonly sql: string;
  readonly offset: number;
}

export interface CodeOrigin {
  readonly stack: string;
}

const OWN_FOLDER = fileURLToPath(new URL('.', import.meta.url));
const EXCERPT_WIDTH = 100;

/** V8 formats the stack only when it is read, so this is cheap enough for every expression. */
export function captureOrigin(): CodeOrigin {
  const origin = { stack: '' };
  Error.captureStackTrace(origin, captureOrigin);
  return origin;
}

/** The first `file:line:column` of a stack that is neither ours nor Node's. */
export function userFrame(stack: string): string | undefined {
  for (const line of stack.split('\n')) {
    const place = /^\s+at (?:async )?(?:.*? \()?((?:file:|\/|[A-Z]:\\).*:\d+:\d+)\)?$/.exec(line)?.[1];
    if (place === undefined) continue;
    const path = place.startsWith('file:') ? fileURLToPath(place) : place;
    if (!path.startsWith(OWN_FOLDER) && !/[\\/]node_modules[\\/]/.test(path)) return path;
  }
  return undefined;
}

/** The line of `text` that holds `offset`, with a caret beneath it. */
function describeSql({ sql, offset }: SqlOrigin): string {
  const before = sql.slice(0, offset).split('\n');
  const lead = before.at(-1) ?? '';
  const rest = /^[^\r\n]*/.exec(sql.slice(offset, offset + EXCERPT_WIDTH))?.[0] ?? '';
  const shown = lead.length > EXCERPT_WIDTH ? `...${lead.slice(-EXCERPT_WIDTH / 2)}` : lead;
  const indent = shown.replace(/[^\t]/gu, ' ');
  return `  at line ${before.length}, column ${lead.length + 1}:\n    ${shown}${rest}\n    ${indent}^`;
}

export function describeOrigin(origin: Origin): string | undefined {
  if ('sql' in origin) return describeSql(origin);
  const frame = userFrame(origin.stack);
  return frame === undefined ? undefined : `  at ${frame}`;
}
