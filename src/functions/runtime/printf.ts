// The common conversions of Java's Formatter. The others are refused.
import { childTypes, INTEGER_BITS, isFloating, isIntegral, type Type } from '../../types/data-type.js';
import { invalidArgument, present, unsupported } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import { formatPlain, parseExact, rescale } from '../../types/values/decimal.js';
import { formatDouble } from '../../types/values/floating.js';
import { displayValue } from '../../types/values/text.js';
import type { Value } from '../../types/values/value.js';
import type { JsFunction } from '../definition.js';

const SPECIFIER = /%(?:([1-9]\d*)\$)?([-#+ 0,(<]*)(\d{1,6})?(?:\.(\d{1,3}))?(.?)/gs;
const FLAGS: Readonly<Record<string, string>> = { s: '-', b: '-', d: '-+ 0,', f: '-+ 0,', x: '-0' };

interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

function signed({ flags, width }: Specifier, isNegative: boolean, digits: string): string {
  const sign = isNegative ? '-' : (/[+ ]/.exec(flags)?.[0] ?? '');
  const grouped = flags.includes(',')
    ? digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, ','))
    : digits;
  return sign + (flags.includes('0') && /^[\da-f]/.test(digits) ? grouped.padStart(width - sign.length, '0') : grouped);
}

function fixed(specifier: Specifier, value: number): string {
  if (Number.isNaN(value)) return 'NaN';
  const [size, scale] = [formatDouble(Math.abs(value)), specifier.precision ?? 6];
  const exact = parseExact(size);
  return signed(
    specifier,
    value < 0 || Object.is(value, -0),
    exact ? formatPlain({ unscaled: rescale(exact, scale), scale }) : size,
  );
}

function convert(specifier: Specifier, value: Value, type: Type): string {
  const { conversion, precision } = specifier;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (value === null) return 'null'.slice(0, precision);
  if (conversion === 's' && (isIntegral(type) || isFloating(type) || ['string', 'boolean'].includes(type.kind)))
    return displayValue(value, type, 0).slice(0, precision);
  if (conversion === 'f' && isFloating(type)) return fixed(specifier, value as number);
  if ('dx'.includes(conversion) && isIntegral(type)) {
    const whole = BigInt(value as number | bigint);
    return conversion === 'd'
      ? signed(specifier, whole < 0n, String(whole).replace('-', ''))
      : signed(specifier, false, BigInt.asUintN(INTEGER_BITS[type.kind], whole).toString(16));
  }
  throw unsupported(`${specifier.text} for a ${sqlName(type)} in format_string`, 'Cast the value.');
}

function isBuilt({ flags, width, precision, conversion }: Specifier): boolean {
  const allowed = FLAGS[conversion];
  const clashes = /(.).*\1|[-0].*[-0]|[+ ].*[+ ]/.test(flags) || (/[-0]/.test(flags) && width === 0);
  const takesPrecision = precision === undefined || !'dx'.includes(conversion);
  return (
    allowed !== undefined && Array.from(flags).every((flag) => allowed.includes(flag)) && !clashes && takesPrecision
  );
}

/** Takes the format and its values as one struct. */
export const printf: JsFunction = ({ types: [struct] }, values: readonly Value[]) => {
  const [format, types] = [values[0], childTypes(present(struct))];
  if (typeof format !== 'string') return null;
  let next = 1;
  return format.replace(SPECIFIER, (text, ...parts: (string | undefined)[]) => {
    if (text === '%%' || text === '%n') return text === '%%' ? '%' : '\n';
    const [place, flags = '', width = 0, precision, letter = ''] = parts;
    const conversion = 'SBX'.includes(letter) ? letter.toLowerCase() : letter;
    const specifier = {
      text,
      flags,
      conversion,
      width: Number(width),
      precision: precision ? Number(precision) : undefined,
    };
    if (!isBuilt(specifier)) throw unsupported(`${text} in format_string`);
    const index = place ? Number(place) : next++;
    const type = types[index];
    if (!type) throw invalidArgument(`format_string has no value for ${text} in '${format.slice(0, 200)}'.`);
    const converted = convert(specifier, values[index] ?? null, type);
    const cased = letter === conversion ? converted : converted.toUpperCase();
    return flags.includes('-') ? cased.padEnd(specifier.width) : cased.padStart(specifier.width);
  });
};
