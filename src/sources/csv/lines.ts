// The bytes of a slice of a text file, in whole lines.
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

import { fileSystemOf } from '../../fs/schemes.js';
import type { FileSlice } from '../../plan/plan.js';
import { KindlingError, messageOf, unsupported } from '../../types/errors.js';
import { fromCodePage, fromUtf16, textOf, utf16Of, type Encoding } from './encodings.js';

export const [LF, CR] = [10, 13];
const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const MAX_LINE_BYTES = 4 << 20;

export const isGzip = (path: string): boolean => path.endsWith('.gz');

async function* inflated(path: string): AsyncIterable<Buffer> {
  try {
    yield* pipeline(
      Readable.from(fileSystemOf(path).stream(path, 0)),
      createGunzip({ chunkSize: 1 << 20 }),
      () => undefined,
    ) as AsyncIterable<Buffer>;
  } catch (error) {
    if (error instanceof KindlingError) throw error;
    throw new KindlingError(
      'FAILED_READ_FILE',
      `${path} is not a whole gzip file (${messageOf(error)}). Copy it again, or rename it if it is not compressed.`,
      { cause: error },
    );
  }
}

function afterLineBreak(bytes: Buffer, from: number): number {
  const lf = bytes.indexOf(LF, from);
  const cr = bytes.subarray(0, lf < 0 ? undefined : lf).indexOf(CR, from);
  if (cr >= 0) return cr + 1;
  return lf < 0 ? -1 : lf + 1;
}

function checkStart(bytes: Buffer, path: string): void {
  const start = bytes.toString('latin1', 0, 4);
  const packed = /\.(?:bz2|zst|lz4|snappy|deflate|zip|xz)$/.exec(path)?.[0];
  if (packed) throw unsupported(`${packed} files, such as ${path}`, 'Unpack it, or use gzip.');
  if (/^(?:\xff\xfe|\xfe\xff|.\0.\0|\0.\0.)/s.test(start))
    throw new KindlingError(
      'FAILED_READ_FILE',
      `${path} looks like UTF-16 or UTF-32. Set the option encoding to UTF-16LE or UTF-16BE, or convert it to UTF-8.`,
    );
  const kind =
    start === 'PAR1'
      ? 'Parquet. Read it with spark.read.parquet'
      : start.startsWith('\x1f\x8b')
        ? 'gzip. Add .gz to its name'
        : undefined;
  if (kind) throw new KindlingError('FAILED_READ_FILE', `${path} is not text but ${kind}.`);
}

/** Cuts bytes that begin a byte before `start`, which shows whether a line starts exactly there. */
async function* cutAtLines(
  chunks: AsyncIterable<Buffer>,
  path: string,
  start: number,
  last: number,
): AsyncIterable<Buffer> {
  let offset = Math.max(0, start - 1);
  let [rest, skipping]: [Buffer, boolean] = [Buffer.alloc(0), start > 0];
  for await (const chunk of chunks) {
    const isFirst = offset === 0 && start === 0;
    if (isFirst) checkStart(chunk, path);
    const from = isFirst && chunk.subarray(0, UTF8_MARK.length).equals(UTF8_MARK) ? UTF8_MARK.length : 0;
    const stop = offset + chunk.length < last ? -1 : afterLineBreak(chunk, Math.max(0, last - 1 - offset));
    offset += chunk.length;
    const firstEnd = afterLineBreak(chunk, from);
    if (firstEnd < 0) {
      if (!skipping) rest = Buffer.concat([rest, chunk.subarray(from)]);
      if (rest.length > MAX_LINE_BYTES)
        throw new KindlingError(
          'FAILED_READ_FILE',
          `${path} has a line longer than the limit of ${MAX_LINE_BYTES >> 20} MB. Is it a CSV file?`,
        );
      continue;
    }
    const to = stop < 0 ? Math.max(chunk.lastIndexOf(LF), chunk.includes(CR) ? chunk.lastIndexOf(CR) : 0) + 1 : stop;
    if (!skipping) yield Buffer.concat([rest, chunk.subarray(from, firstEnd)]);
    if (to > firstEnd) yield chunk.subarray(firstEnd, to);
    if (stop >= 0) return;
    [rest, skipping] = [chunk.subarray(to), false];
  }
  if (rest.length > 0) yield Buffer.concat([rest, Buffer.from('\n')]);
}

async function firstBytes(path: string): Promise<Buffer> {
  if (!isGzip(path)) return fileSystemOf(path).read(path, 0, UTF8_MARK.length);
  for await (const chunk of inflated(path)) return chunk;
  return Buffer.alloc(0);
}

/** Whether the bytes on disk are the UTF-8 that `wholeLines` gives. */
export async function isStoredAsUtf8(path: string, encoding: Encoding): Promise<boolean> {
  if (isGzip(path) || (encoding !== 'detect' && encoding !== 'utf-8')) return false;
  const start = await firstBytes(path);
  return !utf16Of(encoding, start) && !start.equals(UTF8_MARK);
}

/**
 * Chunks of UTF-8, with no byte-order mark, that each end at the end of a line. A slice owns the lines that start
 * within it, so it reads on past its end. The first slice owns all of a file in gzip or UTF-16.
 */
export async function* wholeLines({ path, start, end }: FileSlice, encoding: Encoding): AsyncIterable<Buffer> {
  const utf16 = utf16Of(encoding, await firstBytes(path));
  const isWhole = isGzip(path) || utf16 !== undefined;
  if (isWhole && start > 0) return;
  const bytes = isGzip(path) ? inflated(path) : fileSystemOf(path).stream(path, Math.max(0, start - 1));
  for await (const lines of cutAtLines(utf16 ? fromUtf16(bytes, utf16) : bytes, path, start, isWhole ? Infinity : end))
    yield fromCodePage(lines, encoding);
}

export const linesOf = (chunk: Buffer): string[] => textOf(chunk).split(/\r\n?|\n/);
