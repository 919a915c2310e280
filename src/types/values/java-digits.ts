// The digits that Java 17 prints for a float or a double. They read back as the same value, but for large numbers
// and powers of two they are not always the shortest that do: 2e23 is 1.9999999999999998E23.

export interface BinaryFormat {
  readonly precision: number;
  readonly leastExponent: number;
}

export const FLOAT_FORMAT: BinaryFormat = { precision: 24, leastExponent: -149 };
export const DOUBLE_FORMAT: BinaryFormat = { precision: 53, leastExponent: -1074 };

const bitLength = (value: bigint): number => value.toString(2).length;
const scaled = (value: bigint, fives: number, twos: number): bigint => (value * 5n ** BigInt(fives)) << BigInt(twos);
const bitsOfFives = (count: number): number => (count === 0 ? 0 : bitLength(5n ** BigInt(count)));

/** A positive value as `odd` * 2^`twos`. */
function factor(value: number): { odd: bigint; twos: number } {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  const [biased, fraction] = [view.getUint16(0) >> 4, BigInt.asUintN(52, view.getBigUint64(0))];
  const whole = biased === 0 ? fraction : fraction | (1n << 52n);
  const zeros = bitLength(whole & -whole) - 1;
  return { odd: whole >> BigInt(zeros), twos: Math.max(biased, 1) - 1075 + zeros };
}

function exponential(digits: bigint, lastPlace: number): string {
  const text = String(digits);
  return `${text.charAt(0)}${`.${text.slice(1)}`.replace(/\.?0*$/, '')}e${lastPlace + text.length - 1}`;
}

/** A positive, finite value, in the form of `toExponential`. */
export function javaExponential(value: number, { precision, leastExponent }: BinaryFormat): string {
  const { odd, twos } = factor(value);
  const top = twos + bitLength(odd) - 1;
  const halfStep = Math.max(top - precision, leastExponent - 1);
  if (twos >= 0 && top < 63) {
    const dropped = halfStep > 1 ? String(1n << BigInt(halfStep - 1)).length - 1 : 0;
    const unit = 10n ** BigInt(dropped);
    return exponential((BigInt(value) + unit / 2n) / unit, dropped);
  }
  // The value is `rest` / `unit` * 10^`place`. Digits are taken until what is left is within `margin` of a neighbour.
  const mantissa = Number(odd) / 2 ** (top - twos);
  let place = Math.floor((mantissa - 1.5) * 0.289529654 + 0.176091259 + top * 0.301029995663981);
  const [up, down] = [Math.max(0, -place), Math.max(0, place)];
  const marginTwos = up + halfStep - (odd === 1n ? 1 : 0);
  const shift = -Math.min(up + twos, down, marginTwos);
  const unit = scaled(1n, down, down + shift);
  let [rest, margin] = [scaled(odd, up, up + twos + shift), scaled(1n, up, marginTwos + shift)];
  // Where the numbers fit an int or a long, Java's sums overflow, and that shows in the last digit.
  const needed = Math.max(top + 1 + up + shift + bitsOfFives(up), down + shift + 1 + bitsOfFives(down + 1));
  const width = [32, 64].find((bits) => needed < bits);
  const held = (sum: bigint): bigint => (width ? BigInt.asIntN(width, sum) : sum);
  for (let digits = 0n, first = true; ; first = false, place--) {
    digits = digits * 10n + rest / unit;
    [rest, margin] = [(rest % unit) * 10n, held(margin * 10n)];
    const low = margin <= 0n || rest < margin;
    const high = margin <= 0n || held(rest + margin) + (width ? 0n : 1n) > 10n * unit;
    const needsSecondDigit = first && (place < -3 || place >= 8);
    if (needsSecondDigit || !(low || high)) continue;
    const pastHalf = held(2n * rest - 10n * unit);
    const roundsUp = high && (!low || pastHalf > 0n || (pastHalf === 0n && digits % 2n === 1n));
    return exponential(digits + (roundsUp ? 1n : 0n), place);
  }
}
