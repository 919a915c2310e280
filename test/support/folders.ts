import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

function bytesOf(content) {
  if (typeof content === 'string' || content instanceof Uint8Array) return Buffer.from(content);
  const [[encoding, text]] = Object.entries(content);
  return Buffer.from(text, encoding);
}

/** A folder that lasts as long as the test. A file is text, bytes or `{ latin1: text }`; `.gz` text is compressed. */
export function folderWith(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'files-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, name.endsWith('.gz') && typeof content === 'string' ? gzipSync(content) : bytesOf(content));
  }
  return folder;
}

/** All beneath a folder, by relative path: the bytes of each file as Latin-1 text, and null for each folder. */
export function contentsOf(folder) {
  const read = (path) => (statSync(path).isDirectory() ? null : readFileSync(path, 'latin1'));
  const names = readdirSync(folder, { recursive: true }).sort();
  return Object.fromEntries(names.map((name) => [name, read(join(folder, name))]));
}
