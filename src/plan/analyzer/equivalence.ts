import { sameExpr, type Call, type Expr } from '../../functions/expression.js';

/** For each operator, the one that gives the same result with the operands swapped. */
const MIRRORS = new Map([
  ...['$add', '$multiply', '=', '<=>', 'and', 'or', '&', '|', '^'].map((name) => [name, name] as const),
  ...Object.entries({ '<': '>', '>': '<', '<=': '>=', '>=': '<=' }),
]);

function mirrored(call: Call): Call | undefined {
  const name = MIRRORS.get(call.name);
  return name === undefined ? undefined : { ...call, name, args: call.args.toReversed() };
}

function inSameOrder(a: Call, b: Call | undefined): boolean {
  return (
    a.name === b?.name &&
    a.args.length === b.args.length &&
    sameExpr({ ...a, args: [] }, { ...b, args: [] }) &&
    a.args.every((arg, i) => b.args[i] !== undefined && equivalent(arg, b.args[i]))
  );
}

/** Whether a grouping key stands for an expression: `a + 1` does for `1 + a`. */
export function equivalent(a: Expr, b: Expr): boolean {
  return a.kind === 'call' && b.kind === 'call' ? inSameOrder(a, b) || inSameOrder(a, mirrored(b)) : sameExpr(a, b);
}
