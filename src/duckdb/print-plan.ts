import type { Attribute, Expr } from '../functions/expression.js';
import { idsOf, outputOf, type Join, type Plan, type PlanOf, type Scan, type SortKey } from '../plan/plan.js';
import { equalSides } from '../plan/stages/joins.js';
import { internalError, present } from '../types/errors.js';
import { printRows } from './literals.js';
import { printAggregate } from './print-aggregate.js';
import { printConditions, printExpression } from './print-expression.js';
import { columnOf, quotePaths, selectList } from './quoting.js';
import { printScan, type LocalFiles } from './scans/scan.js';
import type { Statement } from './statement.js';

/** Where the leaves of a task's plan are, on this machine. */
export interface Inputs {
  readonly scans: ReadonlyMap<Scan, readonly LocalFiles[]>;
  readonly shuffles: ReadonlyMap<PlanOf<'shuffle'>, readonly string[]>;
}

const columnsOf = (output: readonly Attribute[]): string => selectList(output.map(columnOf));

export function sortTerms(statement: Statement, keys: readonly SortKey[]): (readonly [value: string, order: string])[] {
  return keys.map(({ attribute, ascending, nullsFirst }) => [
    statement.orderKey(columnOf(attribute), attribute.type),
    `${ascending ? 'ASC' : 'DESC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
  ]);
}

/** Equalities stay in plain sight, so that DuckDB joins by hashing. */
function printJoinCondition(statement: Statement, { inputs, conditions }: Join): string {
  const leftIds = idsOf(outputOf(inputs[0]));
  const keys = conditions.filter((condition) => equalSides(condition, leftIds));
  const others = conditions.filter((condition) => !keys.includes(condition));
  return [...keys.map((key) => printExpression(statement, key)), printConditions(statement, others)].join(' AND ');
}

/** DuckDB recurses on a chain of unions, so a long one is printed as a tree. */
function unionAll(selects: readonly string[]): string {
  const half = Math.ceil(selects.length / 2);
  return selects.length === 1
    ? present(selects[0])
    : `(${unionAll(selects.slice(0, half))}) UNION ALL (${unionAll(selects.slice(half))})`;
}

function renamed(output: readonly Attribute[], select: string): string {
  return output.length === 0 ? select : `SELECT * FROM (${select}) AS t(${columnsOf(output)})`;
}

/** A SELECT whose columns are the plan's output, in order, under generated names. */
export function printPlan(statement: Statement, plan: Plan, inputs: Inputs): string {
  const from = (input: Plan): string => `(${printPlan(statement, input, inputs)})`;
  const print = (expr: Expr): string => printExpression(statement, expr);
  switch (plan.kind) {
    case 'scan': {
      const parts = present(inputs.scans.get(plan)).map((files) => printScan(statement, plan, files));
      return parts.length === 0 ? printRows(statement, plan.output, []) : unionAll(parts);
    }
    case 'shuffle': {
      const paths = present(inputs.shuffles.get(plan));
      if (paths.length === 0) return printRows(statement, plan.output, []);
      return `SELECT ${columnsOf(plan.output)} FROM read_parquet(${quotePaths(paths)}, hive_partitioning = false)`;
    }
    case 'local':
      return printRows(statement, plan.output, plan.rows);
    case 'values':
      return renamed(
        plan.output,
        `SELECT * FROM (VALUES ${plan.rows.map((row) => `(${row.map(print).join(', ') || 'true'})`).join(', ')})`,
      );
    case 'range':
      return `SELECT range AS ${columnOf(plan.output[0])} FROM range(${plan.start}, ${plan.end}, ${plan.step})`;
    case 'project':
      return `SELECT ${selectList(plan.columns.map(({ attribute, expr }) => `${print(expr)} AS ${columnOf(attribute)}`))} FROM ${from(plan.input)}`;
    case 'filter':
      return `SELECT * FROM ${from(plan.input)} WHERE ${printConditions(statement, plan.conditions)}`;
    case 'aggregate':
      return printAggregate(statement, plan, from(plan.input));
    case 'join':
      return `SELECT ${columnsOf(outputOf(plan))} FROM ${from(plan.inputs[0])} ${plan.how.toUpperCase()} JOIN ${from(plan.inputs[1])} ON ${printJoinCondition(statement, plan)}`;
    case 'union':
      return renamed(
        plan.output,
        unionAll(plan.inputs.map((input) => `SELECT ${columnsOf(outputOf(input))} FROM ${from(input)}`)),
      );
    case 'sort':
      return `SELECT * FROM ${from(plan.input)} ORDER BY ${sortTerms(statement, plan.keys)
        .map((term) => term.join(' '))
        .join(', ')}`;
    case 'limit': {
      const select =
        plan.input.kind === 'sort' ? printPlan(statement, plan.input, inputs) : `SELECT * FROM ${from(plan.input)}`;
      return `${select} LIMIT ${plan.limit ?? 'ALL'} OFFSET ${plan.offset}`;
    }
    default:
      throw internalError(`A ${plan.kind} node reached a task.`);
  }
}
