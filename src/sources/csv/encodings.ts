// Text in other encodings becomes UTF-8 before anything else looks at it.
import { isAscii, isUtf8 } from 'node:buffer';

import type { Syntax } from '../../types/settings.js';

/** `detect` is UTF-8, unless the file starts with the byte-order mark of UTF-16. */
export type Encoding = 'detect' | 'utf-8' | 'iso-8859-1' | 'windows-1252' | 'utf-16' | Utf16;
export type Utf16 = 'utf-16le' | 'utf-16be';

const BY_NAME = new Map<string, Encoding>([
  ['utf8', 'utf-8'],
  ['iso88591', 'iso-8859-1'],
  ['latin1', 'iso-8859-1'],
  ['windows1252', 'windows-1252'],
  ['cp1252', 'windows-1252'],
  ['utf16', 'utf-16'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
]);

export const encodingName: Syntax<Encoding> = {
  expected: 'one that Kindling supports: UTF-8, ISO-8859-1, windows-1252, UTF-16, UTF-16LE or UTF-16BE',
  read: (text) => BY_NAME.get(text.toLowerCase().replace(/[-_]/g, '')),
};

/** Which UTF-16 a file is in, if any, given its first bytes. */
export function utf16Of(encoding: Encoding, start: Buffer): Utf16 | undefined {
  if (encoding === 'utf-16le' || encoding === 'utf-16be') return encoding;
  if (encoding !== 'detect' && encoding !== 'utf-16') return undefined;
  const mark = start.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  return mark === 'feff' || encoding === 'utf-16' ? 'utf-16be' : undefined;
}

export async function* fromUtf16(chunks: AsyncIterable<Buffer>, order: Utf16): AsyncIterable<Buffer> {
  const decoder = new TextDecoder(order);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Whole lines as UTF-8. The same buffer if nothing had to change. */
export function fromCodePage(lines: Buffer, encoding: Encoding): Buffer {
  if ((encoding !== 'iso-8859-1' && encoding !== 'windows-1252') || isAscii(lines)) return lines;
  // Without `stream`, some versions of Node read windows-1252 as Latin-1.
  const text =
    encoding === 'iso-8859-1' ? lines.toString('latin1') : new TextDecoder(encoding).decode(lines, { stream: true });
  return Buffer.from(text);
}

/** Bad bytes become U+FFFD. Java gives an encoded surrogate one of them, where Node would give three. */
export function textOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Buffer.from(bytes.toString('latin1').replace(/\xed[\xa0-\xbf][\x80-\xbf]?/g, '\xff'), 'latin1').toString();
}
