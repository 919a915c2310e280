// What +, -, * and / mean for dates, timestamps and intervals.
import {
  DATE,
  DAY_TO_SECOND,
  isDatetime,
  isIntegral,
  isInterval,
  isTimestamp,
  STRING,
  TIMESTAMP_NTZ,
  type Type,
} from '../../types/data-type.js';
import { present, unsupported } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import type { Binder } from '../definition.js';
import { literal, type Expr } from '../expression.js';

interface Operation {
  readonly label: (left: string, right: string) => string;
  readonly build: (binder: Binder) => Expr;
}

export const isTemporal = (type: Type): boolean => isDatetime(type) || isInterval(type);

/** A point in time, moved by an amount. */
function move(operator: '+' | '-', point: Expr, amount: Expr): Operation | undefined {
  const signed = (binder: Binder): Expr => (operator === '+' ? amount : binder.call('negative', amount));
  const plain = (left: string, right: string): string => `${left} ${operator} ${right}`;
  const isDate = point.type.kind === 'date';
  if (isDate && amount.type.kind === 'dayTime' && amount.type.end === 'day') {
    const days = (right: string): string =>
      operator === '+' ? `extractansiintervaldays(${right})` : `(- extractansiintervaldays(${right}))`;
    return {
      label: (left, right) => `date_add(${left}, ${days(right)})`,
      build: (b) => b.call('date_add', point, b.call('$whole_days', signed(b))),
    };
  }
  if (amount.type.kind === 'yearMonth' && isDatetime(point.type))
    return { label: plain, build: (b) => b.call('$add_months', point, signed(b)) };
  if (amount.type.kind === 'dayTime' && !isInterval(point.type)) {
    return {
      label: plain,
      build(b) {
        const moved = b.call('$add_time', point, signed(b));
        return point.type.kind === 'string' ? b.cast(moved, STRING) : moved;
      },
    };
  }
  if (!isDate || isTemporal(amount.type)) return undefined;
  const name = operator === '+' ? 'date_add' : 'date_sub';
  return {
    label: (left, right) => `${name}(${left}, ${right})`,
    build: (b) =>
      isIntegral(amount.type)
        ? b.call(name, point, amount)
        : b.mismatch('UNEXPECTED_INPUT_TYPE', `a DATE moves by an INT or an interval, not by ${sqlName(amount.type)}`),
  };
}

function difference(left: Expr, right: Expr): Operation | undefined {
  const isPoint = ({ type }: Expr): boolean => isDatetime(type) || type.kind === 'string' || type.kind === 'void';
  if (!isPoint(left) || !isPoint(right)) return undefined;
  const type = [left.type, right.type].find(isTimestamp);
  return {
    label: (a, b) => `(${a} - ${b})`,
    build(b) {
      if (!b.ansi && right.type.kind === 'string')
        b.mismatch('UNEXPECTED_INPUT_TYPE', 'a STRING cannot be subtracted. Cast it');
      const common =
        isTimestamp(left.type) && isTimestamp(right.type) && left.type.kind !== right.type.kind
          ? TIMESTAMP_NTZ
          : (type ?? DATE);
      return b.call(type ? '$time_between' : '$days_between', b.cast(left, common), b.cast(right, common));
    },
  };
}

export function temporalOperation(operator: '+' | '-' | '*' | '/', args: readonly Expr[]): Operation | undefined {
  const [left, right] = [present(args[0]), present(args[1])];
  if (!isTemporal(left.type) && !isTemporal(right.type)) return undefined;
  if (operator === '*' || operator === '/') {
    if (isInterval(left.type) || isInterval(right.type)) throw unsupported(`the operator ${operator} on intervals`);
    return undefined;
  }
  if (args.every(({ type }) => isInterval(type) || type.kind === 'void')) {
    const build = (b: Binder): Expr =>
      b.call(
        '$add_intervals',
        left,
        operator === '+' || right.type.kind === 'void' ? right : b.call('negative', right),
      );
    return { label: (a, b) => `(${a} ${operator} ${b})`, build };
  }
  // Added to a point in time, NULL is an interval.
  if (operator === '+' && args.some(({ type }) => type.kind === 'void'))
    return temporalOperation(
      '+',
      args.map((arg) => (arg.type.kind === 'void' ? literal(null, DAY_TO_SECOND) : arg)),
    );
  if (operator === '-') return difference(left, right) ?? move('-', left, right);
  const swapped = move('+', right, left);
  return move('+', left, right) ?? (swapped && { ...swapped, label: (a, b) => swapped.label(b, a) });
}
