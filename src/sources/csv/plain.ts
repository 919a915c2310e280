// Which bytes DuckDB's reader splits exactly as Spark's does.
import { isUtf8 } from 'node:buffer';

import { CR, LF } from './lines.js';
import type { ReadOptions } from './options.js';

const byteOf = (char: string): number => Buffer.from(char)[0] ?? -1;

/** Skips the checks of `Buffer.indexOf`, which cost more than searching a line. */
const find = (bytes: Buffer, byte: number, from: number): number =>
  Uint8Array.prototype.indexOf.call(bytes, byte, from);

export function mayBePlain({ separator, quote, trimStart, trimEnd, nullValue }: ReadOptions): boolean {
  const marks = [separator, quote].filter((mark) => mark !== '');
  return (
    separator !== quote &&
    marks.every((mark) => Buffer.byteLength(mark) === 1 && !nullValue.includes(mark)) &&
    !trimStart &&
    !trimEnd
  );
}

/** No line is a comment, or holds only white space. Both readers skip an empty line. */
function hasOnlyRecords(lines: Buffer, comment: number): boolean {
  for (let start = 0; start < lines.length; start = find(lines, LF, start) + 1 || lines.length) {
    if (lines[start] === comment) return false;
    let i = start;
    while ((lines[i] ?? LF) <= 32 && (lines[i] ?? LF) !== LF && lines[i] !== CR) i++;
    if (i > start && (lines[i] ?? LF) <= 32) return false;
  }
  return true;
}

function hasLoneCr(lines: Buffer): boolean {
  for (let i = lines.indexOf(CR); i >= 0; i = find(lines, CR, i + 1)) if (lines[i + 1] !== LF) return true;
  return false;
}

/** Each pair of quotes holds a whole field, within a line, and with no escape but a doubled quote. */
function hasSimpleQuotes(lines: Buffer, options: ReadOptions): boolean {
  const [quote, separator, escape] = [byteOf(options.quote), byteOf(options.separator), byteOf(options.escape)];
  const isEdge = (byte = LF): boolean => byte === separator || byte === LF || byte === CR;
  // DuckDB cannot tell "" from an empty field, which Spark does once another text stands for NULL.
  const allowsEmpty = options.nullValue === '' && options.escape !== '';
  for (let open = lines.indexOf(quote); open >= 0;) {
    if (open > 0 && !isEdge(lines[open - 1])) return false;
    let i = open + 1;
    for (; ; i++) {
      const byte = lines[i] ?? LF;
      if (byte === quote && escape === quote && lines[i + 1] === quote) i++;
      else if (byte === quote) break;
      else if (byte === LF || byte === CR || byte === escape) return false;
    }
    if (!isEdge(lines[i + 1]) || (i === open + 1 && !allowsEmpty)) return false;
    open = lines[i + 2] === quote ? i + 2 : find(lines, quote, i + 1);
  }
  return true;
}

/** `lines` are whole lines. */
export function isPlain(lines: Buffer, options: ReadOptions): boolean {
  return (
    isUtf8(lines) &&
    !lines.includes(0) &&
    !hasLoneCr(lines) &&
    hasOnlyRecords(lines, byteOf(options.comment)) &&
    (options.quote === '' || hasSimpleQuotes(lines, options))
  );
}
