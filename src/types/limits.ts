import { AnalysisException } from './errors.js';

/** How deep expressions, subqueries and types may nest. */
export const MAX_NESTING = 256;

/** How many parts an expression may have, with every use of an alias or a Column written out. */
export const MAX_EXPRESSION_SIZE = 250_000;

/** How many operations one DataFrame may stack. */
export const MAX_PLAN_DEPTH = 2000;

/** How many joins may stand on one another. Past this, DuckDB takes minutes to order them. */
export const MAX_JOIN_DEPTH = 100;

/** How many operations a plan may have, with every use of a view written out. */
export const MAX_PLAN_SIZE = 20_000;

export function checkNesting(depth: number, what: string, limit = MAX_NESTING): void {
  if (depth > limit) {
    throw new AnalysisException(
      'NESTING_LIMIT_EXCEEDED',
      `The ${what} nests more than ${limit} levels deep. Split it into steps.`,
    );
  }
}
