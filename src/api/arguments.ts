// Checks on what a program passes, since a job runs without its types being checked.
import { invalidArgument } from '../types/errors.js';
import { didYouMean, quoteName } from '../types/names.js';

export function requireText(value: string, what: string): string {
  if (typeof value === 'string') return value;
  throw invalidArgument(`${what} must be a string.`);
}

export function knownOptions<Options extends object>(
  options: Options,
  method: string,
  known: readonly (keyof Options & string)[],
): Options {
  const unknown = Object.keys(options).find((key) => !known.some((name) => name === key));
  if (unknown === undefined) return options;
  throw invalidArgument(
    `${method} has no option ${quoteName(unknown)}.${didYouMean(unknown, known) || ` It has ${known.join(', ')}.`}`,
  );
}
