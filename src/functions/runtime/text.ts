// String functions where DuckDB's differ from Spark's. Positions count code points.
import { present } from '../../types/errors.js';
import { formatPlain, parseExact, rescale, type Exact } from '../../types/values/decimal.js';
import { formatDouble } from '../../types/values/floating.js';
import type { JsFunction } from '../definition.js';

export const upper: JsFunction = (_, text: string) => text.toUpperCase();
export const lower: JsFunction = (_, text: string) => text.toLowerCase();
export const reverse: JsFunction = (_, text: string) => Array.from(text).reverse().join('');

/** Letters whose title case is neither their upper case nor its first letter with the rest lowered. */
const DIGRAPHS = new Map(
  ['Ǆǅǆ', 'Ǉǈǉ', 'Ǌǋǌ', 'Ǳǲǳ'].flatMap((forms) => Array.from(forms, (form) => [form, forms.charAt(1)] as const)),
);

function titleCase(letter: string): string {
  const [first = '', ...rest] = letter.toUpperCase();
  return DIGRAPHS.get(letter) ?? (/\p{Script=Georgian}/u.test(letter) ? letter : first + rest.join('').toLowerCase());
}

export const initcap: JsFunction = (_, text: string) =>
  text
    .split(' ')
    .map((word) => {
      const [first = ''] = word;
      return titleCase(first) + word.toLowerCase().slice(first.toLowerCase().length);
    })
    .join(' ');

export const substringIndex: JsFunction = (_, text: string, delimiter: string, count: number) => {
  if (delimiter === '' || count === 0) return '';
  let index = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    index = count > 0 ? text.indexOf(delimiter, index + 1) : index === 0 ? -1 : text.lastIndexOf(delimiter, index - 1);
    if (index < 0) return text;
  }
  return count > 0 ? text.slice(0, index) : text.slice(index + delimiter.length);
};

export const translate: JsFunction = (_, text: string, from: string, to: string) => {
  const [sources, targets] = [Array.from(from), Array.from(to)];
  const replaced = (letter: string): string => (targets[sources.indexOf(letter)] ?? '').replace('\0', '');
  return Array.from(text, (letter) => (sources.includes(letter) ? replaced(letter) : letter)).join('');
};

export const base64: JsFunction = (_, bytes: Uint8Array) =>
  Buffer.from(bytes)
    .toString('base64')
    .replace(/.{76}(?!$)/g, '$&\r\n');

/** Java rounds the double's binary value, so the text's last digits only break a tie. */
function exactDouble(value: number, places: number): Exact {
  const shortest = present(parseExact(formatDouble(value)));
  return shortest.scale > places ? present(parseExact(value.toExponential(60))) : shortest;
}

export const formatNumber: JsFunction = ({ types: [type] }, value: number | bigint, places: number) => {
  if (places < 0) return null;
  if (typeof value === 'number' && !Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value < 0 ? '-∞' : '∞';
  const exact =
    typeof value === 'number'
      ? exactDouble(value, places)
      : { unscaled: value, scale: type?.kind === 'decimal' ? type.scale : 0 };
  const scale = Math.min(places, 340);
  const [whole = '', fraction] = formatPlain({ unscaled: rescale(exact, scale, 'halfEven'), scale })
    .replace('-', '')
    .split('.');
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  return sign + whole.replace(/\B(?=(?:\d{3})+$)/g, ',') + (fraction === undefined ? '' : `.${fraction}`);
};
