import { canFail } from '../functions/can-fail.js';
import { castMode } from '../functions/cast.js';
import type { Lowering } from '../functions/definition.js';
import { constantText, type AggregateCall, type Call, type Cast, type Expr } from '../functions/expression.js';
import { tryFromText } from '../functions/runtime/from-text.js';
import { loweredFunction } from '../functions/table.js';
import { isDatetime, isNumeric } from '../types/data-type.js';
import { internalError, present } from '../types/errors.js';
import { toDatum } from '../types/values/value.js';
import { printCast } from './casts/cast.js';
import { printLiteral } from './literals.js';
import { physicalType, typed } from './physical-types.js';
import { columnOf, quoteText } from './quoting.js';
import type { Statement } from './statement.js';
import { fromLocalSql, toLocalSql } from './time-zones.js';

/** What a function's row may use, given the SQL of its arguments. */
export function loweringFor(statement: Statement, call: Call | AggregateCall, args: readonly string[]): Lowering {
  const { semantics, type } = call;
  const { zone } = semantics;
  return {
    ...semantics,
    type,
    args: call.args,
    typeOf: (index) => present(call.args[index]).type,
    physical: physicalType,
    text: quoteText,
    cast: (sql, from, to, mode = castMode(semantics)) => printCast({ statement, mode, zone }, sql, from, to),
    share: (value, body) => statement.fill([`(${value})`], body),
    attempt: (values, body) => statement.attempt(values, body),
    fail: (condition, message, ...values) => statement.fail(condition, message, values),
    js: (run, returns = type, given = call.args.map((arg, i) => [present(args[i]), arg.type] as const)) =>
      statement.js(run, semantics, returns, given),
    orderKey: (sql, keyType) => statement.orderKey(sql, keyType),
    toLocal: (sql, other = zone) => toLocalSql(sql, other),
    fromLocal: (sql, other = zone) => fromLocalSql(statement, sql, other),
    canFail: (index) => canFail(present(call.args[index])),
  };
}

/** As a plain constant, `time >= '2021-01-01'` lets DuckDB skip row groups. */
function foldedCast(statement: Statement, { args: [input], type, mode, zone }: Cast): string | undefined {
  const text = constantText(input);
  const value =
    text !== undefined && (isNumeric(type) || isDatetime(type)) ? tryFromText(text, type, mode, zone) : null;
  return value === null ? undefined : printLiteral(statement, toDatum(value, type), type);
}

/** The result has exactly the physical type of `expr.type`, and needs no brackets. */
export function printExpression(statement: Statement, expr: Expr): string {
  switch (expr.kind) {
    case 'attribute':
      return columnOf(expr);
    case 'literal':
      return printLiteral(statement, expr.value, expr.type);
    case 'cast': {
      const [input] = expr.args;
      return (
        foldedCast(statement, expr) ??
        printCast(
          { statement, mode: expr.mode, zone: expr.zone },
          printExpression(statement, input),
          input.type,
          expr.type,
        )
      );
    }
    case 'call': {
      const values = expr.args.map((arg) => printExpression(statement, arg));
      const sql = statement.fill(values, (...args) =>
        loweredFunction(expr.name).sql(loweringFor(statement, expr, args), ...args),
      );
      return expr.type.kind === 'boolean' ? sql : typed(sql, expr.type);
    }
    case 'aggregate':
      throw internalError('An aggregate stands outside an aggregation.');
  }
}

/** All of `conditions`. DuckDB may try them in any order, so one that could raise is guarded by those before it. */
export function printConditions(statement: Statement, conditions: readonly Expr[]): string {
  const last = conditions.findLastIndex(canFail);
  const printed = conditions.map((condition) => printExpression(statement, condition));
  if (last <= 0) return printed.join(' AND ') || 'true';
  const inOrder = `CASE ${printed
    .slice(0, last)
    .map((sql) => `WHEN ${sql} IS NOT TRUE THEN false`)
    .join(' ')} ELSE ${printed[last]} END`;
  return [...printed.filter((_, i) => !canFail(present(conditions[i]))), inOrder].join(' AND ');
}
