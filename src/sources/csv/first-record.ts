// The driver's look at the start of the data: for the columns, and for signs that the options do not fit the file.
import { isUtf8 } from 'node:buffer';

import type { FileSet } from '../../plan/plan.js';
import { isRecord, splitLine } from './fields.js';
import { linesOf, wholeLines } from './lines.js';
import type { ReadOptions } from './options.js';

export interface FirstRecord {
  readonly path: string;
  readonly fields: readonly (string | null)[];
  /** Of the lines that were read with it. */
  readonly isValidText: boolean;
}

const OTHER_SEPARATORS = { ';': ';', '\t': '\\t', '|': '|' };

/** Spark reads the largest file first. */
export async function firstRecord({ files }: FileSet, options: ReadOptions): Promise<FirstRecord | undefined> {
  for (const file of files.toSorted((a, b) => b.size - a.size)) {
    let [line, isValidText]: [string | undefined, boolean] = [undefined, true];
    for await (const chunk of wholeLines(file, options.encoding)) {
      isValidText &&= isUtf8(chunk);
      // The first chunk is the first line alone, so one more is looked at.
      if (line !== undefined) break;
      line = linesOf(chunk).find((each) => isRecord(each, options.comment));
    }
    if (line !== undefined) return { path: file.path, fields: splitLine(line, options), isValidText };
  }
  return undefined;
}

/** Options that the user set are never doubted. */
export async function doubtAbout(files: FileSet, options: ReadOptions): Promise<string | undefined> {
  const first = await firstRecord(files, options);
  if (!first) return undefined;
  if (!first.isValidText && options.encoding === 'detect')
    return `${first.path} is not valid UTF-8, and its bad bytes are read as \uFFFD. Set the option encoding, such as 'windows-1252'.`;
  if (first.fields.length > 1 || 'sep' in files.options || 'delimiter' in files.options) return undefined;
  const [, other] = Object.entries(OTHER_SEPARATORS).find(([char]) => first.fields[0]?.includes(char)) ?? [];
  return (
    other &&
    `${first.path} is read as one column, but its first line holds '${other}'. Set the option sep to '${other}'.`
  );
}
