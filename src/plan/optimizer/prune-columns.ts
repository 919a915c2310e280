import { attributesOf, type Attribute, type Expr } from '../../functions/expression.js';
import { present } from '../../types/errors.js';
import { idsOf, itself, outputOf, type Named, type Plan } from '../plan.js';

type Needed = ReadonlyMap<number, Attribute>;

function neededBy(exprs: readonly Expr[], also: Needed = new Map()): Needed {
  const needed = new Map(also);
  for (const expr of exprs) for (const attribute of attributesOf(expr)) needed.set(attribute.id, attribute);
  return needed;
}

const exprsOf = (columns: readonly Named[]): Expr[] => columns.map(({ expr }) => expr);

/** Just these columns, in this order. */
function exactly(input: Plan, attributes: readonly Attribute[]): Plan {
  return { kind: 'project', input: prune(input, neededBy(attributes)), columns: attributes.map(itself) };
}

/** The result has the needed columns, and may have a few more. */
function prune(plan: Plan, needed: Needed): Plan {
  const isNeeded = ({ id }: Attribute): boolean => needed.has(id);
  const kept = <T>(items: readonly T[], output: readonly Attribute[]): T[] =>
    items.filter((_, i) => isNeeded(present(output[i])));
  switch (plan.kind) {
    case 'scan': {
      const read = neededBy(plan.filters, needed);
      return { ...plan, output: plan.output.filter(({ id }) => read.has(id)) };
    }
    case 'local':
    case 'values': {
      const rows = plan.output.every(isNeeded) ? plan.rows : plan.rows.map((row) => kept<unknown>(row, plan.output));
      return { ...plan, output: plan.output.filter(isNeeded), rows } as Plan;
    }
    case 'extend':
    case 'project': {
      const own = plan.columns.filter(({ attribute }) => isNeeded(attribute));
      const made = idsOf(own.map(({ attribute }) => attribute));
      const columns = [...[...needed.values()].filter(({ id }) => !made.has(id)).map(itself), ...own];
      return { kind: 'project', input: prune(plan.input, neededBy(exprsOf(columns))), columns };
    }
    case 'aggregate': {
      const aggregates = plan.aggregates.filter(({ attribute }) => isNeeded(attribute));
      return { ...plan, aggregates, input: prune(plan.input, neededBy(exprsOf([...plan.keys, ...aggregates]))) };
    }
    case 'join': {
      const both = neededBy(plan.conditions, needed);
      const side = (input: Plan): Plan =>
        exactly(
          input,
          outputOf(input).filter(({ id }) => both.has(id)),
        );
      return { ...plan, inputs: [side(plan.inputs[0]), side(plan.inputs[1])] };
    }
    case 'union':
      return {
        ...plan,
        output: plan.output.filter(isNeeded),
        inputs: plan.inputs.map((input) => exactly(input, kept(outputOf(input), plan.output))),
      };
    case 'filter':
      return { ...plan, input: prune(plan.input, neededBy(plan.conditions, needed)) };
    case 'sort':
      return {
        ...plan,
        input: exactly(plan.input, [
          ...neededBy(
            plan.keys.map(({ attribute }) => attribute),
            needed,
          ).values(),
        ]),
      };
    case 'repartition':
      return { ...plan, input: exactly(plan.input, [...neededBy(plan.by, needed).values()]) };
    default:
      return 'input' in plan ? { ...plan, input: prune(plan.input, needed) } : plan;
  }
}

/** Computes and reads only the columns that the result needs. */
export function pruneColumns(plan: Plan): Plan {
  return exactly(plan, outputOf(plan));
}
