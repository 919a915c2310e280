import { describeOrigin, type Origin } from './origin.js';

/** A failure with a known cause. Its message starts with Spark's name for the condition. */
export class KindlingError extends Error {
  override name = 'KindlingError';

  constructor(
    /** Spark's name for the error, such as `DIVIDE_BY_ZERO`. */
    readonly condition: string,
    /** The cause and the way out, without the condition or the place. */
    readonly detail: string,
    options?: ErrorOptions,
  ) {
    super(`[${condition}] ${detail}`, options);
  }

  /** The same as `condition`, under PySpark's name. */
  getCondition(): string {
    return this.condition;
  }
}

/** A query that cannot run: a name that does not resolve, types that do not fit, a missing path. */
export class AnalysisException extends KindlingError {
  override name = 'AnalysisException';
}

/** SQL or DDL text that cannot be read. */
export class ParseException extends AnalysisException {
  override name = 'ParseException';
}

/** Refuses something that Spark does and Kindling does not. */
export function unsupported(feature: string, wayOut?: string): AnalysisException {
  const detail = `Kindling does not support ${feature}.`;
  return new AnalysisException('UNSUPPORTED_FEATURE', wayOut ? `${detail} ${wayOut}` : detail);
}

export function invalidArgument(detail: string): KindlingError {
  return new KindlingError('INVALID_PARAMETER_VALUE', detail);
}

/** A broken assumption of our own, as opposed to the user's mistake. */
export function internalError(detail: string, options?: ErrorOptions): KindlingError {
  return new KindlingError('INTERNAL_ERROR', `${detail} This is a bug in Kindling.`, options);
}

/** `value`, which the surrounding code guarantees to be there. */
export function present<T>(value: T | undefined | null): T {
  if (value === undefined || value === null) throw internalError('A value is missing.');
  return value;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const placed = { sql: new WeakSet<Error>(), code: new WeakSet<Error>() };

/** Adds a place to an error's message. The innermost place in SQL and the innermost in code are kept. */
export function locate<E>(error: E, origin: Origin | undefined): E {
  if (!(error instanceof KindlingError) || origin === undefined) return error;
  const seen = 'sql' in origin ? placed.sql : placed.code;
  const place = seen.has(error) ? undefined : describeOrigin(origin);
  if (place !== undefined) {
    seen.add(error);
    const frames = error.stack?.split(error.message)[1] ?? '';
    error.message += `\n${place}`;
    error.stack = `${error.name}: ${error.message}${frames}`;
  }
  return error;
}

/** Runs `work`, and points its error at `origin`. */
export function at<T>(origin: Origin | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw locate(error, origin);
  }
}
