import { baseName, parentOf, type FileStatus, type FileSystem } from '../../fs/file-system.js';
import { expandGlob, isGlob } from '../../fs/glob.js';
import { fileSystemOf } from '../../fs/schemes.js';
import { AnalysisException } from '../../types/errors.js';

export interface ListedFile extends FileStatus {
  /** The folder beneath which `key=value` folders count. */
  readonly base: string;
}

function isHidden(name: string): boolean {
  return name.startsWith('.') || (name.startsWith('_') && !name.includes('=')) || name.endsWith('._COPYING_');
}

async function filesBeneath(fs: FileSystem, status: FileStatus, base: string): Promise<ListedFile[]> {
  if (!status.isFolder) return [{ ...status, base }];
  const visible = (await fs.list(status.path)).filter(({ path }) => !isHidden(baseName(path)));
  return (await Promise.all(visible.map((child) => filesBeneath(fs, child, base)))).flat();
}

async function listPath(path: string): Promise<ListedFile[]> {
  const fs = fileSystemOf(path);
  const matches = await expandGlob(fs, path);
  if (matches.length === 0) {
    const cause = isGlob(path) ? `Nothing matches ${fs.resolve(path)}` : `The path ${fs.resolve(path)} does not exist`;
    throw new AnalysisException(
      'PATH_NOT_FOUND',
      `${cause}. Check its spelling${/^\/|:\//.test(path) ? '' : ', and the folder that the job runs in'}.`,
    );
  }
  // As in Spark, a hidden folder is read if the path matches it. The files of an unfinished write never are.
  const roots = matches.filter(({ path: match, isFolder }) =>
    isFolder ? baseName(match) !== '_temporary' : !isHidden(baseName(match)),
  );
  return (
    await Promise.all(roots.map((root) => filesBeneath(fs, root, root.isFolder ? root.path : parentOf(root.path))))
  ).flat();
}

/** Every data file that the paths name or hold, in order. */
export async function listFiles(paths: readonly string[]): Promise<ListedFile[]> {
  return (await Promise.all(paths.map(listPath))).flat();
}
