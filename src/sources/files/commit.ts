// A write goes to a hidden folder inside its destination, and is moved into place only when it is whole.
import { randomUUID } from 'node:crypto';

import { childOf, parentOf, type FileSystem } from '../../fs/file-system.js';
import { fileSystemOf } from '../../fs/schemes.js';
import { AnalysisException } from '../../types/errors.js';

export type SaveMode = 'error' | 'append' | 'overwrite' | 'ignore';

/** A file that a task has written, and its place beneath the destination. */
export interface StagedFile {
  readonly staged: string;
  readonly name: string;
}

const SUCCESS = '_SUCCESS';

export class OutputCommit {
  readonly staging: string;

  private constructor(
    private readonly fs: FileSystem,
    private readonly destination: string,
    private readonly mode: SaveMode,
  ) {
    this.staging = childOf(destination, `_temporary/${randomUUID()}`);
  }

  /** Nothing if the mode says to leave the destination alone. */
  static async prepare(path: string, mode: SaveMode): Promise<OutputCommit | undefined> {
    const fs = fileSystemOf(path);
    const destination = fs.resolve(path);
    const existing = await fs.stat(destination);
    if (existing && mode === 'ignore') return undefined;
    if (existing && mode === 'error') {
      throw new AnalysisException(
        'PATH_ALREADY_EXISTS',
        `${destination} already exists. Use another path, or mode('overwrite') or mode('append').`,
      );
    }
    if (existing?.isFolder === false) {
      throw new AnalysisException(
        'PATH_IS_NOT_A_FOLDER',
        `${destination} is a file, and the output is a folder of files. Remove it, or use another path.`,
      );
    }
    return new OutputCommit(fs, destination, mode);
  }

  /** Runs the job that writes the files, and publishes them. If it fails, the disk is left as it was. */
  async run(write: () => Promise<readonly StagedFile[]>): Promise<void> {
    const { fs, destination } = this;
    const made = await fs.makeFolder(this.staging);
    const published: string[] = [];
    let old: string[];
    try {
      const files = await write();
      old = this.mode === 'overwrite' ? await this.contents(destination) : [];
      for (const { staged, name } of files) {
        const target = childOf(destination, name);
        await fs.makeFolder(parentOf(target));
        await fs.move(staged, target);
        published.push(target);
      }
    } catch (error) {
      for (const path of published) await this.removeWithEmptyFolders(path, destination);
      await this.removeWithEmptyFolders(
        this.staging,
        made !== undefined && made.length <= destination.length ? parentOf(made) : destination,
      );
      throw error;
    }
    for (const path of [childOf(destination, SUCCESS), ...old, this.staging])
      await this.removeWithEmptyFolders(path, destination);
    await fs.write(childOf(destination, SUCCESS), new Uint8Array());
  }

  /** What an overwrite removes: files, and links, which are never followed. */
  private async contents(folder: string): Promise<string[]> {
    const entries = (await this.fs.list(folder)).filter(({ path }) => path !== this.staging);
    const beneath = await Promise.all(
      entries.map(async ({ path, isFolder, isLink }) => (isFolder && !isLink ? this.contents(path) : [path])),
    );
    // An empty folder may be about to receive new files, so it is named by a file that it lacks.
    return entries.length === 0 ? [childOf(folder, SUCCESS)] : beneath.flat();
  }

  private async removeWithEmptyFolders(path: string, upTo: string): Promise<void> {
    await this.fs.remove(path);
    for (let folder = parentOf(path); folder.length > upTo.length; folder = parentOf(folder))
      await this.fs.removeIfEmpty(folder);
  }
}
