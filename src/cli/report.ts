import { inspect } from 'node:util';

import { KindlingError } from '../types/errors.js';
import { userFrame } from '../types/origin.js';

const FAILURE = 1;
export const USAGE_ERROR = 2;

/** Our errors carry their place. Any other gets the user's own line, in place of its stack. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : inspect(error);
  if (error instanceof KindlingError)
    return error.condition === 'INTERNAL_ERROR'
      ? `${error.message}\nRun with --verbose for the details.`
      : withPlace(error, error.message);
  return withPlace(error, error.name === 'Error' ? error.message : `${error.name}: ${error.message}`);
}

function withPlace(error: Error, text: string): string {
  const frame = userFrame(error.stack ?? '');
  return frame === undefined || /\n {2}at (?!line )/.test(text) ? text : `${text}\n  at ${frame}`;
}

let exiting = false;

/** Running jobs are stopped first, so that they remove what they have written. */
export function exitWith(error: unknown, verbose: boolean): void {
  if (exiting) return;
  exiting = true;
  process.exitCode = FAILURE;
  process.stderr.write(`ERROR: ${verbose ? inspect(error) : describe(error)}\n`);
  void import('../api/session.js')
    .then(({ SparkSession }) => SparkSession.getActiveSession()?.stop())
    .finally(() => process.stdout.write('', () => process.exit(FAILURE)));
}
