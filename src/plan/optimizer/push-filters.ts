import { canFail } from '../../functions/can-fail.js';
import { attributesOf, childrenOf, substitute, type Attribute, type Expr } from '../../functions/expression.js';
import { present } from '../../types/errors.js';
import { attributeOf, idsOf, mapInputs, outputOf, type Join, type Plan } from '../plan.js';
import { definitionsOf } from './merge-projections.js';

/** A condition grows as definitions are put into it. Past this it stays where it is. */
const MAX_GROWTH = 50;

const sizeOf = (expr: Expr): number => childrenOf(expr).reduce((total, child) => total + sizeOf(child), 1);

function filtered(input: Plan, conditions: readonly Expr[]): Plan {
  return conditions.length === 0 ? input : { kind: 'filter', input, conditions };
}

/** One that could raise never overtakes one that stays, since that may be its guard. */
function separate(
  conditions: readonly Expr[],
  canMove: (condition: Expr) => boolean,
): { moving: Expr[]; staying: Expr[] } {
  const [moving, staying]: [Expr[], Expr[]] = [[], []];
  for (const condition of conditions)
    (canMove(condition) && (staying.length === 0 || !canFail(condition)) ? moving : staying).push(condition);
  return { moving, staying };
}

function usesOnly(attributes: readonly Attribute[]): (condition: Expr) => boolean {
  const ids = idsOf(attributes);
  return (condition) => attributesOf(condition).every(({ id }) => ids.has(id));
}

function pushIntoJoin(join: Join, above: readonly Expr[]): Plan {
  const { how } = join;
  const [left, right] = join.inputs;
  const [onLeft, onRight] = [usesOnly(outputOf(left)), usesOnly(outputOf(right))];
  if (how === 'inner') {
    const toLeft = separate([...join.conditions, ...above], onLeft);
    const toRight = separate(toLeft.staying, onRight);
    return { ...join, inputs: [push(left, toLeft.moving), push(right, toRight.moving)], conditions: toRight.staying };
  }
  if (how === 'full') return filtered(mapInputs(join, pushFilters), above);
  // A filter may move to the side whose rows are all kept, and a part of the ON to the other.
  const kept = separate(above, how === 'right' ? onRight : onLeft);
  const optional = separate(join.conditions, how === 'right' ? onLeft : onRight);
  const [toLeft, toRight] = how === 'right' ? [optional, kept] : [kept, optional];
  return filtered(
    { ...join, inputs: [push(left, toLeft.moving), push(right, toRight.moving)], conditions: optional.staying },
    kept.staying,
  );
}

function push(plan: Plan, conditions: readonly Expr[]): Plan {
  const rewritten = (byId: ReadonlyMap<number, Expr>, items = conditions): Expr[] =>
    items.map((condition) => substitute(condition, byId));
  switch (plan.kind) {
    case 'scan':
      return { ...plan, filters: [...plan.filters, ...conditions] };
    case 'filter':
      return push(plan.input, [...plan.conditions, ...conditions]);
    case 'project': {
      const definitions = definitionsOf(plan);
      const staysSmall = (condition: Expr): boolean => {
        const size = sizeOf(substitute(condition, definitions));
        return size <= Math.max(MAX_GROWTH, sizeOf(condition));
      };
      const { moving, staying } = separate(conditions, staysSmall);
      return filtered({ ...plan, input: push(plan.input, rewritten(definitions, moving)) }, staying);
    }
    case 'aggregate': {
      const { moving, staying } = separate(
        conditions,
        (condition) => plan.keys.length > 0 && usesOnly(plan.keys.map(attributeOf))(condition),
      );
      const keys = new Map(plan.keys.map(({ attribute, expr }) => [attribute.id, expr]));
      return filtered({ ...plan, input: push(plan.input, rewritten(keys, moving)) }, staying);
    }
    case 'union':
      return mapInputs(plan, (input) =>
        push(input, rewritten(new Map(outputOf(input).map((attribute, i) => [present(plan.output[i]).id, attribute])))),
      );
    case 'join':
      return pushIntoJoin(plan, conditions);
    case 'sort':
    case 'repartition':
    case 'coalesce':
    case 'broadcast':
      return { ...plan, input: push(plan.input, conditions) };
    default:
      return filtered(mapInputs(plan, pushFilters), conditions);
  }
}

/** Moves each condition as near to the files as it can go. */
export function pushFilters(plan: Plan): Plan {
  return push(plan, []);
}
