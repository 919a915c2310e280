import type { Decimal } from '../data-type.js';

/** An exact number: `unscaled` / 10^`scale`. */
export interface Exact {
  readonly unscaled: bigint;
  readonly scale: number;
}

export type Rounding = 'halfUp' | 'halfEven' | 'floor' | 'ceiling';

/** Beyond this no double or decimal has digits, and a power of ten would only cost time. */
const MAX_SHIFT = 2000;

export const pow10 = (exponent: number): bigint => 10n ** BigInt(Math.min(exponent, MAX_SHIFT));
export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

export function parseExact(text: string): Exact | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/.exec(text) ?? [];
  if (whole === '' && fraction === '') return undefined;
  const digits = BigInt(whole + fraction);
  return { unscaled: sign === '-' ? -digits : digits, scale: fraction.length - Number(exponent) };
}

export function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding = 'halfUp'): bigint {
  const [quotient, twiceRest] = [dividend / divisor, magnitude(dividend % divisor) * 2n];
  if (twiceRest === 0n) return quotient;
  const step = dividend < 0n === divisor < 0n ? 1n : -1n;
  const whole = magnitude(divisor);
  const away = {
    halfUp: twiceRest >= whole,
    halfEven: twiceRest > whole || (twiceRest === whole && quotient % 2n !== 0n),
    floor: step < 0n,
    ceiling: step > 0n,
  }[rounding];
  return away ? quotient + step : quotient;
}

/** The unscaled value at another scale. */
export function rescale({ unscaled, scale }: Exact, target: number, rounding?: Rounding): bigint {
  return target >= scale ? unscaled * pow10(target - scale) : divideRounding(unscaled, pow10(scale - target), rounding);
}

/** The unscaled value in `type`, unless it has too many digits. */
export function fitDecimal(value: Exact, type: Decimal): bigint | undefined {
  const unscaled = rescale(value, type.scale);
  return magnitude(unscaled) < pow10(type.precision) ? unscaled : undefined;
}

/** Without an exponent. */
export function formatPlain({ unscaled, scale }: Exact): string {
  if (scale <= 0) return String(unscaled * pow10(-scale));
  const digits = String(magnitude(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** As Java's BigDecimal prints: with an exponent below 10^-6. */
export function formatScientific(value: Exact): string {
  const digits = String(magnitude(value.unscaled));
  const exponent = digits.length - 1 - value.scale;
  if (exponent >= -6) return formatPlain(value);
  return `${formatPlain({ unscaled: value.unscaled, scale: digits.length - 1 })}E${exponent}`;
}
