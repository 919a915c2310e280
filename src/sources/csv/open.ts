// DuckDB reads a file in place if it would split it as Spark does. Any other is first rewritten into one that it would.
import { isUtf8 } from 'node:buffer';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { fileSystemOf } from '../../fs/schemes.js';
import type { FileSlice } from '../../plan/plan.js';
import type { OpenedFile, TaskSpace } from '../format.js';
import { isRecord, splitLine } from './fields.js';
import { CR, isGzip, LF, linesOf, wholeLines } from './lines.js';
import type { ReadOptions } from './options.js';

/** Every line is a record that starts with a visible character, and no quote, CR or invalid byte needs thought. */
function isPlain(chunk: Buffer, { quote, comment }: ReadOptions): boolean {
  if (chunk.includes(CR) || chunk.includes(0) || (quote !== '' && chunk.includes(quote)) || !isUtf8(chunk))
    return false;
  const commentByte = comment === '' ? -1 : Buffer.from(comment)[0];
  for (let start = 0; start < chunk.length; start = Uint8Array.prototype.indexOf.call(chunk, LF, start) + 1) {
    if ((chunk[start] ?? 0) <= 32 || chunk[start] === commentByte) return false;
  }
  return true;
}

function mayBePlain({ separator, trimStart, trimEnd, nullValue }: ReadOptions): boolean {
  return Buffer.byteLength(separator) === 1 && !trimStart && !trimEnd && !nullValue.includes(separator);
}

async function isAllPlain(
  slice: FileSlice,
  options: ReadOptions,
  { signal }: TaskSpace,
  copyTo?: string,
): Promise<boolean> {
  let plain = true;
  async function* checked(): AsyncIterable<Buffer> {
    for await (const chunk of wholeLines(slice, () => (plain &&= copyTo !== undefined))) {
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
  for await (const chunk of wholeLines(slice)) {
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
  const { separator, nullValue, dateFormat, timestampFormat, timestampNtzFormat } = options;
  const formats = { format: 'csv', dateFormat, timestampFormat, timestampNtzFormat } as const;
  const inPlace = slice.start === 0 && slice.end === slice.size && !isGzip(slice.path);
  const copy = inPlace ? undefined : await space.temporaryFile();
  if (mayBePlain(options) && (await isAllPlain(slice, options, space, copy))) {
    const layout = {
      ...formats,
      separator,
      nullValue,
      skipFirstLine: options.header && slice.start === 0,
      rewritten: false,
    };
    return { layout, localPath: copy ?? fileSystemOf(slice.path).localPath(slice.path) };
  }
  const localPath = copy ?? (await space.temporaryFile());
  await pipeline(rewritten(slice, options, width), createWriteStream(localPath), { signal: space.signal });
  return { layout: { ...formats, separator: ',', nullValue: '', skipFirstLine: false, rewritten: true }, localPath };
}
