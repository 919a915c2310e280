// DuckDB reads a file in place if it would split it as Spark does. Failing that, it reads a copy with tidy lines, and
// failing that too, one in which every field is rewritten.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { fileSystemOf } from '../../fs/schemes.js';
import type { FileSlice } from '../../plan/plan.js';
import type { OpenedFile, TaskSpace } from '../format.js';
import { isRecord, splitLine } from './fields.js';
import { isStoredAsUtf8, linesOf, wholeLines } from './lines.js';
import type { ReadOptions } from './options.js';
import { isPlain, mayBePlain, tidyLines } from './plain.js';

async function canReadInPlace(slice: FileSlice, options: ReadOptions, signal: AbortSignal): Promise<boolean> {
  if (slice.start > 0 || slice.end < slice.size || !(await isStoredAsUtf8(slice.path, options.encoding))) return false;
  for await (const lines of wholeLines(slice, options.encoding)) {
    signal.throwIfAborted();
    if (tidyLines(lines, options) !== lines || !isPlain(lines, options)) return false;
  }
  return true;
}

/** Gives up at the first lines that tidying does not make plain. */
async function copyTidied(slice: FileSlice, options: ReadOptions, path: string, signal: AbortSignal): Promise<boolean> {
  let plain = true;
  async function* tidied(): AsyncIterable<Buffer> {
    for await (const chunk of wholeLines(slice, options.encoding)) {
      const lines = tidyLines(chunk, options);
      plain = isPlain(lines, options);
      if (!plain) return;
      yield lines;
    }
  }
  await pipeline(tidied, createWriteStream(path), { signal });
  return plain;
}

/** Each record gets exactly `width` fields and a spare one. A value is always quoted, and a NULL never. */
async function* rewritten(slice: FileSlice, options: ReadOptions, width: number): AsyncIterable<string> {
  let skipHeader = options.header && slice.start === 0;
  for await (const chunk of wholeLines(slice, options.encoding)) {
    let text = '';
    for (const line of linesOf(chunk).filter((each) => isRecord(each, options.comment))) {
      const fields = skipHeader ? undefined : splitLine(line, options);
      skipHeader = false;
      if (!fields) continue;
      for (let i = 0; i < width; i++) {
        const value = fields[i] ?? options.nullValue;
        text += value === options.nullValue ? ',' : `"${value.includes('"') ? value.replaceAll('"', '""') : value}",`;
      }
      text += '\n';
    }
    yield text;
  }
}

export async function openCsv(
  slice: FileSlice,
  options: ReadOptions,
  width: number,
  space: TaskSpace,
): Promise<OpenedFile> {
  const { separator, quote, nullValue, dateFormat, timestampFormat, timestampNtzFormat } = options;
  const formats = { format: 'csv', dateFormat, timestampFormat, timestampNtzFormat } as const;
  const skipFirstLine = options.header && slice.start === 0;
  const plain = { ...formats, separator, quote, nullValue, skipFirstLine, rewritten: false };
  if (mayBePlain(options) && (await canReadInPlace(slice, options, space.signal)))
    return { layout: plain, localPath: fileSystemOf(slice.path).localPath(slice.path) };
  const localPath = await space.temporaryFile();
  if (mayBePlain(options) && (await copyTidied(slice, options, localPath, space.signal)))
    return { layout: plain, localPath };
  await pipeline(rewritten(slice, options, width), createWriteStream(localPath), { signal: space.signal });
  return {
    layout: { ...formats, separator: ',', quote: '"', nullValue: '', skipFirstLine: false, rewritten: true },
    localPath,
  };
}
