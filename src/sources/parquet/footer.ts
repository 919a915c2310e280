import { createRequire } from 'node:module';

import type * as Hyparquet from 'hyparquet';

import { fileSystemOf } from '../../fs/schemes.js';
import type { FileSlice } from '../../plan/plan.js';
import { KindlingError } from '../../types/errors.js';

/** Most footers fit in the first read. */
const FIRST_READ_BYTES = 64 << 10;
const MAGIC = 'PAR1';
/** The footer's length, and the magic. */
const TRAILER_BYTES = 8;

/** Where Node can require it, only the footer's parser loads, and not through a job's module hooks. */
async function loadHyparquet(): Promise<Pick<typeof Hyparquet, 'parquetMetadata'>> {
  if (!process.features.require_module) return import('hyparquet');
  return createRequire(import.meta.url)('hyparquet/src/metadata.js') as typeof Hyparquet;
}

function unreadable(path: string, reason: string, cause?: unknown): KindlingError {
  return new KindlingError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', `${path} ${reason}.`, { cause });
}

export async function readFooter({ path, size }: FileSlice): Promise<Hyparquet.FileMetaData> {
  const fs = fileSystemOf(path);
  let tail = await fs.read(path, Math.max(0, size - FIRST_READ_BYTES), size);
  if (tail.length < TRAILER_BYTES || tail.toString('latin1', tail.length - MAGIC.length) !== MAGIC) {
    const startsRight = (await fs.read(path, 0, MAGIC.length)).toString('latin1') === MAGIC;
    throw unreadable(
      path,
      startsRight
        ? 'is truncated: it lacks the end of a Parquet file. Copy or write it again'
        : 'is not a Parquet file. Move it away, or read it in its own format',
    );
  }
  const length = tail.readUInt32LE(tail.length - TRAILER_BYTES) + TRAILER_BYTES;
  if (length > tail.length && length <= size) tail = await fs.read(path, size - length, size);
  const { parquetMetadata } = await loadHyparquet();
  let footer: Hyparquet.FileMetaData;
  try {
    footer = parquetMetadata(new Uint8Array(tail.subarray(-length)).buffer, { geoparquet: false });
  } catch (error) {
    throw unreadable(path, 'has a damaged Parquet footer. Copy or write it again', error);
  }
  const chunks = footer.row_groups.flatMap(({ columns }) => columns);
  if (chunks.reduce((bytes, { meta_data: chunk }) => bytes + Number(chunk?.total_compressed_size ?? 0), length) > size)
    throw unreadable(path, 'is shorter than its Parquet footer says. Copy or write it again');
  return footer;
}

export const metadataValue = (footer: Hyparquet.FileMetaData, key: string): string | undefined =>
  footer.key_value_metadata?.find((entry) => entry.key === key)?.value;

/** The rows of the row groups whose data starts within a range of bytes, so that each belongs to one task. */
export function rowsWithin(footer: Hyparquet.FileMetaData, start: number, end: number): [first: number, end: number] {
  let [first, last, row, offset] = [0, 0, 0, 0];
  for (const group of footer.row_groups) {
    offset = Math.max(offset, Number(group.columns[0]?.meta_data?.data_page_offset ?? 0));
    row += Number(group.num_rows);
    if (offset < start) first = row;
    if (offset < end) last = row;
  }
  return [first, last];
}
