import type { Expr } from '../functions/expression.js';
import { literalLabel } from '../functions/literal-label.js';
import { functionNamed } from '../functions/table.js';
import { simpleString } from '../types/type-text.js';
import { inputsOf, type Named, type Plan, type SortKey } from './plan.js';
import type { Sink, Stage } from './stages/stage.js';

const STEPS: Readonly<Record<string, string>> = { $add: '+', $subtract: '-', $multiply: '*', $divide: '/' };

function describe(expr: Expr): string {
  if (expr.kind === 'attribute') return expr.name;
  if (expr.kind === 'literal')
    return expr.type.kind === 'string' && expr.value !== null ? `'${String(expr.value)}'` : literalLabel(expr, 0);
  const args = expr.args.map(describe);
  if (expr.kind === 'cast') return `cast(${args.join('')} as ${simpleString(expr.type)})`;
  if (expr.kind === 'aggregate')
    return `${expr.name}(${expr.distinct ? 'distinct ' : ''}${args.join(', ')})${expr.filter ? ` filter ${describe(expr.filter)}` : ''}`;
  if (expr.name in STEPS) return `(${args.join(` ${STEPS[expr.name]} `)})`;
  return functionNamed(expr.name).label?.(args, expr) ?? `${expr.name.replace('$', '')}(${args.join(', ')})`;
}

const list = (exprs: readonly Expr[]): string => `[${exprs.map(describe).join(', ')}]`;
const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;
const order = (keys: readonly SortKey[]): string =>
  `[${keys.map((key) => `${key.attribute.name} ${key.ascending ? 'ASC' : 'DESC'}`).join(', ')}]`;

function column({ attribute, expr }: Named): string {
  const text = describe(expr);
  return text === attribute.name ? text : `${text} AS ${attribute.name}`;
}

function headline(plan: Plan): string {
  switch (plan.kind) {
    case 'scan':
      return `Scan ${plan.format} ${list(plan.output)}${plan.filters.length > 0 ? `, PushedFilters: ${list(plan.filters)}` : ''}, Location: ${plan.roots.join(', ')}`;
    case 'local':
    case 'values':
      return `LocalTableScan ${list(plan.output)}, ${count(plan.rows.length, 'row')}`;
    case 'range':
      return `Range (${plan.start}, ${plan.end}, step=${plan.step})`;
    case 'shuffle':
      return `Exchange from stage ${plan.stage}`;
    case 'extend':
    case 'project':
      return `Project [${plan.columns.map(column).join(', ')}]`;
    case 'filter':
      return `Filter ${list(plan.conditions)}`;
    case 'aggregate':
      return `Aggregate${plan.step ? ` (${plan.step.mode})` : ''} keys=[${plan.keys.map(column).join(', ')}], functions=${list(plan.aggregates.map(({ expr }) => expr))}`;
    case 'join':
      return `Join ${plan.how} ${list(plan.conditions)}`;
    case 'sort':
      return `Sort ${order(plan.keys)}`;
    case 'limit':
      return `Limit ${plan.limit ?? 'all'}${plan.offset > 0 ? `, offset ${plan.offset}` : ''}`;
    case 'repartition':
      return `Repartition ${plan.partitions ?? 'by size'} ${list(plan.by)}`;
    case 'coalesce':
      return `Coalesce ${plan.partitions}`;
    case 'broadcast':
      return 'BroadcastHint';
    case 'union':
      return 'Union';
  }
}

export function explainPlan(plan: Plan): string[] {
  const inputs = inputsOf(plan);
  const beneath = inputs.flatMap((input, i) => {
    const [branch, stem] = i === inputs.length - 1 ? ['+- ', '   '] : [':- ', ':  '];
    return explainPlan(input).map((line, row) => (row === 0 ? branch : stem) + line);
  });
  return [headline(plan), ...beneath];
}

function destination(sink: Sink): string {
  if (sink.kind === 'sample') return 'a sample, for the bounds of a range shuffle';
  if (sink.kind !== 'shuffle') return 'the result';
  const { partitioning } = sink;
  const into = `into ${count(partitioning.count, 'partition')}`;
  if (partitioning.kind === 'hash') return `a hash shuffle by ${list(partitioning.keys)} ${into}`;
  if (partitioning.kind === 'range') return `a range shuffle by ${order(partitioning.keys)} ${into}`;
  return partitioning.kind === 'single' ? 'one partition' : `a round-robin shuffle ${into}`;
}

export function explainStages(stages: readonly Stage[]): string[] {
  return stages.flatMap(({ id, tasks, sink, notes, outline }) => [
    `Stage ${id}: ${count(tasks.length, 'task')}, giving ${destination(sink)}`,
    ...[...notes, ...explainPlan(outline)].map((line) => `  ${line}`),
  ]);
}
