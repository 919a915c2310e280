import { inspect } from 'node:util';

import { KindlingError, messageOf } from '../types/errors.js';
import type { Block, TaskFailure } from './task.js';

export class FetchFailure extends KindlingError {
  constructor(
    readonly block: Block,
    cause: unknown,
  ) {
    super('FETCH_FAILED', `Shuffle data could not be fetched from executor ${block.executorId}: ${messageOf(cause)}.`, {
      cause,
    });
  }
}

/** All other conditions come from the query or its data, and every attempt would meet them. */
const TRANSIENT = ['IO_ERROR', 'UNABLE_TO_ACQUIRE_MEMORY', 'FETCH_FAILED'];

export function describeTaskFailure(error: unknown): TaskFailure {
  const known = error instanceof KindlingError ? error : new KindlingError('IO_ERROR', `${messageOf(error)}.`);
  return {
    kind: 'failure',
    condition: known.condition,
    detail: known.detail,
    transient: TRANSIENT.includes(known.condition),
    trace: inspect(error),
    ...(error instanceof FetchFailure ? { missingAttempt: error.block.attemptId } : {}),
  };
}
