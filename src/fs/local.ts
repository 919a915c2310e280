import { createReadStream } from 'node:fs';
import { open, readdir, rename, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';

import { childOf, type FileStatus, type FileSystem } from './file-system.js';
import { codeOf, describeFailure } from './io-errors.js';
import { makeLocalFolder } from './make-folder.js';

const CHUNK_BYTES = 1 << 20;

async function explained<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => Promise.reject(describeFailure(error, path)));
}

function ifMissing<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return fallback;
    throw error;
  };
}

async function statusOf(path: string): Promise<FileStatus | undefined> {
  const found = await explained(path, stat(path).catch(ifMissing(undefined)));
  return found && { path, isFolder: found.isDirectory(), size: found.size };
}

export const localFileSystem: FileSystem = {
  resolve: (path) => resolve(path.replace(/^file:(?:\/\/(?:localhost)?(?=\/))?/i, '')),
  stat: statusOf,
  async list(folder) {
    const entries = await explained(folder, readdir(folder, { withFileTypes: true }).catch(ifMissing([])));
    const sorted = entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    const found = await Promise.all(sorted.map(({ name }) => statusOf(childOf(folder, name))));
    return found.flatMap((status, i) => (status ? [{ ...status, isLink: sorted[i]?.isSymbolicLink() ?? false }] : []));
  },
  async read(path, start, end) {
    const file = await explained(path, open(path));
    try {
      const { buffer, bytesRead } = await explained(
        path,
        file.read(Buffer.allocUnsafeSlow(end - start), 0, end - start, start),
      );
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  },
  async *stream(path, start) {
    try {
      yield* createReadStream(path, { start, highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>;
    } catch (error) {
      throw describeFailure(error, path);
    }
  },
  write: (path, bytes) => explained(path, writeFile(path, bytes)),
  makeFolder: async (path) => makeLocalFolder(path),
  move: (from, to) => explained(to, rename(from, to)),
  remove: (path) =>
    explained(path, rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(ifMissing(undefined))),
  removeIfEmpty: (folder) => rmdir(folder).catch(() => undefined),
  localPath: (path) => path,
};
