// Which bytes DuckDB's reader splits exactly as Spark's does. Where its buffers meet, it misreads or rejects CRs,
// empty lines, and doubled quotes in surplus fields, though it takes them all in a small file.
import { isUtf8 } from 'node:buffer';

import { CR, LF } from './lines.js';
import type { ReadOptions } from './options.js';

const byteOf = (char: string): number => Buffer.from(char)[0] ?? -1;

/** Skips the checks of `Buffer.indexOf`, which cost more than searching a line. */
const find = (bytes: Buffer, byte: number, from: number): number =>
  Uint8Array.prototype.indexOf.call(bytes, byte, from);

export function mayBePlain({ separator, quote, comment, trimStart, trimEnd, nullValue }: ReadOptions): boolean {
  const marks = [separator, quote].filter((mark) => mark !== '');
  return (
    separator !== quote &&
    marks.every((mark) => Buffer.byteLength(mark) === 1 && !nullValue.includes(mark)) &&
    Buffer.byteLength(comment) <= 1 &&
    !trimStart &&
    !trimEnd
  );
}

function isRecordAt(lines: Buffer, start: number, end: number, comment: number): boolean {
  let i = start;
  while (i < end && (lines[i] ?? 0) <= 32) i++;
  return i < end && lines[start] !== comment;
}

/** Whole lines, without blank ones and comments, each ending with LF. The same buffer if nothing had to change. */
export function tidyLines(lines: Buffer, options: ReadOptions): Buffer {
  const comment = byteOf(options.comment);
  let [tidy, length] = [lines, 0];
  let [lf, cr] = [-1, lines.indexOf(CR)];
  for (let start = 0; start < lines.length;) {
    if (lf < start) lf = find(lines, LF, start);
    if (lf < 0) lf = lines.length;
    if (cr >= 0 && cr < start) cr = find(lines, CR, start);
    const end = cr >= 0 && cr < lf ? cr : lf;
    const isRecord = isRecordAt(lines, start, end, comment);
    if (tidy === lines && (!isRecord || end === cr)) tidy = Buffer.from(lines);
    if (isRecord) {
      if (tidy !== lines) tidy.copyWithin(length, start, end)[length + end - start] = LF;
      length += end - start + 1;
    }
    start = end + 1;
  }
  return tidy === lines ? lines : tidy.subarray(0, length);
}

/** Each pair of quotes holds a whole field, within a line, and with no escape. */
function hasSimpleQuotes(lines: Buffer, options: ReadOptions): boolean {
  const [quote, separator, escape] = [byteOf(options.quote), byteOf(options.separator), byteOf(options.escape)];
  // DuckDB cannot tell "" from an empty field, which Spark does once another text stands for NULL.
  const allowsEmpty = options.nullValue === '' && options.escape !== '';
  const first = lines.indexOf(quote);
  if (first < 0) return true;
  // The last byte is an LF, which ends every search.
  for (let i = first, { length } = lines; i < length; i++) {
    if (lines[i] !== quote) continue;
    const open = i;
    if (open > 0 && lines[open - 1] !== separator && lines[open - 1] !== LF) return false;
    for (let byte = lines[++i]; byte !== quote; byte = lines[++i]) if (byte === LF || byte === escape) return false;
    if (i === open + 1 && !allowsEmpty) return false;
    if (lines[++i] !== separator && lines[i] !== LF) return false;
  }
  return true;
}

/** `lines` are tidy. */
export function isPlain(lines: Buffer, options: ReadOptions): boolean {
  return isUtf8(lines) && !lines.includes(0) && (options.quote === '' || hasSimpleQuotes(lines, options));
}
