import { AnalysisException, unsupported } from '../types/errors.js';
import type { FileSystem } from './file-system.js';
import { localFileSystem } from './local.js';

/** The file system that a path or a URL belongs to. */
export function fileSystemOf(path: string): FileSystem {
  if (typeof path !== 'string' || path === '')
    throw new AnalysisException(
      'INVALID_EMPTY_LOCATION',
      'The path is missing or empty. Give the path of a file or a folder.',
    );
  const scheme = /^([a-z][a-z\d+.-]+):\//i.exec(path)?.[1]?.toLowerCase() ?? 'file';
  if (scheme === 'file') return localFileSystem;
  throw unsupported(`paths that start with ${scheme}:`, 'Use a local path.');
}
