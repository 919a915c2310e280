export interface FileStatus {
  readonly path: string;
  readonly isFolder: boolean;
  readonly size: number;
  /** The rest describes what the link points to. */
  readonly isLink?: boolean;
}

/** A place that holds files. Paths are absolute, with `/` between their parts and none at the end. */
export interface FileSystem {
  /** The absolute form of a path that a user gave. */
  resolve(path: string): string;
  /** Nothing if the path does not exist. */
  stat(path: string): Promise<FileStatus | undefined>;
  /** What a folder holds directly, by name; nothing if it does not exist. */
  list(folder: string): Promise<FileStatus[]>;
  /** Fewer bytes than asked for only at the end of the file. */
  read(path: string, start: number, end: number): Promise<Buffer>;
  stream(path: string, start: number): AsyncIterable<Buffer>;
  write(path: string, bytes: Uint8Array): Promise<void>;
  /** Makes a folder and its parents, and gives the outermost one that it made. */
  makeFolder(path: string): Promise<string | undefined>;
  /** The target's folder must exist. */
  move(from: string, to: string): Promise<void>;
  /** Removes a file, or a folder with all in it. A missing one is no error. */
  remove(path: string): Promise<void>;
  removeIfEmpty(folder: string): Promise<void>;
  /** Where DuckDB can read or write the path. */
  localPath(path: string): string;
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/')) || '/';
export const childOf = (folder: string, name: string): string => `${folder === '/' ? '' : folder}/${name}`;
