import { isSafeCast } from './cast.js';
import { contains, type Expr } from './expression.js';
import { loweredFunction } from './table.js';

/** Whether `expr` could raise an error for some rows and not for others. */
export function canFail(expr: Expr): boolean {
  return contains(expr, (part) => {
    if (part.kind === 'call') return !loweredFunction(part.name).total;
    if (part.kind !== 'cast') return false;
    const [input] = part.args;
    return part.mode === 'ansi' && input.kind !== 'literal' && !isSafeCast(input.type, part.type);
  });
}
