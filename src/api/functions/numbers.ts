import type { Column, ColumnOrName } from '../column.js';
import { binary, on, unary, type Operand } from './call.js';

const rounding =
  (name: string) =>
  (column: ColumnOrName, places?: Column | number): Column =>
    on(name, column, places);

/** Halves go away from zero; `bround` sends them to the even neighbour. */
export const round = rounding('round');
export const bround = rounding('bround');
export const ceil = rounding('ceil');
export const ceiling = rounding('ceiling');
export const floor = rounding('floor');
export const abs = unary('abs');
export const negative = unary('negative');
export const sqrt = unary('sqrt');
export const cbrt = unary('cbrt');
export const exp = unary('exp');
export const expm1 = unary('expm1');
export const ln = unary('ln');
export const log10 = unary('log10');
export const log2 = unary('log2');
export const log1p = unary('log1p');
export const sin = unary('sin');
export const cos = unary('cos');
export const tan = unary('tan');
export const asin = unary('asin');
export const acos = unary('acos');
export const atan = unary('atan');
export const degrees = unary('degrees');
export const radians = unary('radians');
export const sign = unary('sign');
export const signum = unary('signum');
export const atan2 = binary('atan2');
export const pmod = binary('pmod');
export const try_add = binary('try_add');
export const try_subtract = binary('try_subtract');
export const try_multiply = binary('try_multiply');
export const try_divide = binary('try_divide');
export const try_mod = binary('try_mod');
export const shiftleft = binary('shiftleft');
export const shiftright = binary('shiftright');
export const shiftrightunsigned = binary('shiftrightunsigned');
export const pow = binary('power');
export const power = pow;
export const bitwise_not = unary('~');
/** The natural logarithm of one argument; with two, the first is the base. */
export const log = (first: Operand, second?: Operand): Column =>
  second === undefined ? on('ln', first) : on('log', first, second);
export const pi = (): Column => on('pi');
export const e = (): Column => on('e');
