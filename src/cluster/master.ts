import { availableParallelism } from 'node:os';

import type { Resources } from '../plan/stages/stage.js';
import { KindlingError, unsupported } from '../types/errors.js';

export type Master =
  | { readonly kind: 'local'; readonly cores: number; readonly maxFailures?: number }
  | { readonly kind: 'local-cluster'; readonly executors: number; readonly cores: number; readonly memoryMb: number };

const CHOICES = 'Use local[*], local[CORES] or local-cluster[EXECUTORS,CORES,MEMORY_MB]';
const MAX_COUNT = 1024;
const MIN_MEMORY_MB = 128;

export function parseMaster(url: string): Master {
  const [, kind, list = '1'] = /^(local|local-cluster)(?:\[([\d*,\s]+)\])?$/.exec(url) ?? [];
  const numbers = list
    .split(',')
    .map((item, i) => (item.trim() === '*' && kind === 'local' && i === 0 ? availableParallelism() : Number(item)));
  const [first = 0, second, third] = numbers;
  const inRange = numbers.slice(0, 2).every((count) => count >= 1 && count <= MAX_COUNT);
  if (kind === 'local' && inRange && numbers.length <= 2)
    return { kind, cores: first, ...(second === undefined ? {} : { maxFailures: second }) };
  if (kind === 'local-cluster' && inRange && numbers.length === 3 && second && third && third >= MIN_MEMORY_MB)
    return { kind, executors: first, cores: second, memoryMb: third };
  if (/^(?:yarn|k8s|(?:k8s|spark|sc):\/\/.*)$/.test(url))
    throw unsupported(`the master ${url.replace(/\/\/.*/, '//')}`, `${CHOICES}.`);
  throw new KindlingError(
    'INVALID_MASTER_URL',
    `'${url}' is not a master. ${CHOICES}, with 1 to ${MAX_COUNT} of each and at least ${MIN_MEMORY_MB} MB.`,
  );
}

export function resourcesOf(master: Master): Resources {
  return master.kind === 'local'
    ? { oneProcess: true, cores: master.cores }
    : { oneProcess: false, cores: master.executors * master.cores };
}
