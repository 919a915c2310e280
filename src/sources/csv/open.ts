// DuckDB reads a file in place if it would split it as Spark does. Any other is first rewritten into one that it would.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { fileSystemOf } from '../../fs/schemes.js';
import type { FileSlice } from '../../plan/plan.js';
import type { OpenedFile, TaskSpace } from '../format.js';
import { isRecord, splitLine } from './fields.js';
import { CR, isStoredAsUtf8, LF, linesOf, wholeLines } from './lines.js';
import type { ReadOptions } from './options.js';
import { isPlain, mayBePlain } from './plain.js';

async function isAllPlain(
  slice: FileSlice,
  options: ReadOptions,
  { signal }: TaskSpace,
  copyTo?: string,
): Promise<boolean> {
  let plain = true;
  let isFirst = true;
  async function* checked(): AsyncIterable<Buffer> {
    for await (const chunk of wholeLines(slice, options.encoding)) {
      // DuckDB would skip an empty first line in place of the header.
      if (isFirst && (chunk[0] === LF || chunk[0] === CR)) plain = false;
      isFirst = false;
      plain &&= isPlain(chunk, options);
      if (!plain) return;
      yield chunk;
    }
  }
  if (copyTo === undefined) for await (const _ of checked()) signal.throwIfAborted();
  else await pipeline(checked, createWriteStream(copyTo), { signal });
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
  const inPlace = slice.start === 0 && slice.end === slice.size && (await isStoredAsUtf8(slice.path, options.encoding));
  const copy = inPlace ? undefined : await space.temporaryFile();
  if (mayBePlain(options) && (await isAllPlain(slice, options, space, copy))) {
    const layout = {
      ...formats,
      separator,
      quote,
      nullValue,
      skipFirstLine: options.header && slice.start === 0,
      rewritten: false,
    };
    return { layout, localPath: copy ?? fileSystemOf(slice.path).localPath(slice.path) };
  }
  const localPath = copy ?? (await space.temporaryFile());
  await pipeline(rewritten(slice, options, width), createWriteStream(localPath), { signal: space.signal });
  return {
    layout: { ...formats, separator: ',', quote: '"', nullValue: '', skipFirstLine: false, rewritten: true },
    localPath,
  };
}
