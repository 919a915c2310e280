// Floats and doubles as Java reads and prints them.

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

function layOut(value: number, exponential: string): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const withPoint = (text: string): string => (text.includes('.') ? text : `${text}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return withPoint(String(Number(exponential)));
  const [mantissa = '', exponent] = exponential.split('e');
  return `${withPoint(mantissa)}E${Number(exponent)}`;
}

export function formatDouble(value: number): string {
  // Java prints two digits at least, which shows only in the smallest numbers.
  return layOut(value, Math.abs(value) < 1e-322 ? value.toExponential(1) : value.toExponential());
}

export function formatFloat(value: number): string {
  let decimals = 1;
  while (decimals < 8 && Math.fround(Number(value.toExponential(decimals))) !== value) decimals++;
  return layOut(value, Number(value.toExponential(decimals)).toExponential());
}
