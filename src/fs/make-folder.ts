import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

import { KindlingError } from '../types/errors.js';
import { codeOf, describeFailure } from './io-errors.js';

/**
 * Makes a local folder and its parents, and gives the outermost one that it made.
 * Node's own recursive form never returns where a folder exists but refuses children, as /proc does.
 */
export function makeLocalFolder(path: string, mode?: number): string | undefined {
  if (existsSync(path)) return undefined;
  const outer = makeLocalFolder(dirname(path));
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return outer;
    if (codeOf(error) !== 'ENOENT') throw describeFailure(error, path);
    throw new KindlingError('PERMISSION_DENIED', `No folder can be made in ${dirname(path)}. Use another path.`, {
      cause: error,
    });
  }
  return outer ?? path;
}
