import { KindlingError, messageOf } from '../types/errors.js';

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

const DENIED = ['PERMISSION_DENIED', 'Access to {} is denied. Change its permissions, or use another path.'] as const;
const IN_THE_WAY = [
  'PATH_IS_NOT_A_FOLDER',
  'A file stands where {} needs a folder. Remove it, or use another path.',
] as const;

const BY_CODE: Readonly<Record<string, readonly [condition: string, message: string]>> = {
  ENOENT: [
    'FAILED_READ_FILE.FILE_NOT_EXIST',
    '{} is not there any more. If it was overwritten, make the DataFrame again with spark.read.',
  ],
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: DENIED,
  ENOTDIR: IN_THE_WAY,
  EEXIST: IN_THE_WAY,
  ENOSPC: ['DISK_FULL', 'The disk that holds {} is full. Free some space, or use another path.'],
};

export function describeFailure(error: unknown, path: string): KindlingError {
  if (error instanceof KindlingError) return error;
  const [condition, message] = BY_CODE[codeOf(error) ?? ''] ?? [
    'IO_ERROR',
    `{} could not be used: ${messageOf(error)}.`,
  ];
  return new KindlingError(
    condition,
    message.replace('{}', () => path),
    { cause: error },
  );
}
