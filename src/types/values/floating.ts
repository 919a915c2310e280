// Floats and doubles as Java reads and prints them.
import { DOUBLE_FORMAT, FLOAT_FORMAT, javaExponential, type BinaryFormat } from './java-digits.js';

const DECIMAL_TEXT = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?=[dDfF]?$)/;
const HEX_TEXT = /^([+-]?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)[df]?$/i;
const SPECIALS = new Map([
  ['nan', NaN],
  ...['inf', '+inf', 'infinity', '+infinity'].map((name) => [name, Infinity] as const),
  ...['-inf', '-infinity'].map((name) => [name, -Infinity] as const),
]);

/** What Java's `Double.parseDouble` accepts. */
export function parseJavaDouble(input: string): number | undefined {
  const text = input.replace(/^[\0- ]+/, '').replace(/(?<![\0- ])[\0- ]+$/, '');
  const plain = DECIMAL_TEXT.exec(text)?.[0];
  if (plain !== undefined || /^[+-]?(?:NaN|Infinity)$/.test(text)) return Number(plain ?? text);
  const [, sign, whole = '', fraction = '', exponent] = HEX_TEXT.exec(text) ?? [];
  if (whole === '' && fraction === '') return undefined;
  return Number(`0x${whole}${fraction}`) * 2 ** (Number(exponent) - 4 * fraction.length) * (sign === '-' ? -1 : 1);
}

/** What a cast from STRING accepts: that, and the special values in any case. */
export function parseDouble(text: string): number | undefined {
  return parseJavaDouble(text) ?? SPECIALS.get(text.trim().toLowerCase());
}

function format(value: number, binary: BinaryFormat, shortest: (size: number) => string | undefined): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const [sign, size] = [value < 0 ? '-' : '', Math.abs(value)];
  const exponential = shortest(size) ?? javaExponential(size, binary);
  const withPoint = (text: string): string => sign + (text.includes('.') ? text : `${text}.0`);
  if (size >= 1e-3 && size < 1e7) return withPoint(String(Number(exponential)));
  const [mantissa = '', exponent] = exponential.split('e');
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}

/** For numbers of everyday size, Java's digits are the shortest, which JavaScript finds far faster. */
export function formatDouble(value: number): string {
  return format(value, DOUBLE_FORMAT, (size) => (size >= 1e-7 && size < 2 ** 53 ? size.toExponential() : undefined));
}

export function formatFloat(value: number): string {
  return format(value, FLOAT_FORMAT, (size) => {
    const short = Number(size.toPrecision(6));
    return size >= 1e-3 && size < 1e7 && Math.fround(short) === size ? short.toExponential() : undefined;
  });
}
