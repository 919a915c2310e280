// What a cast from STRING gives, for any text.
import { INTEGER_BITS, isIntegral, type IntegralKind, type Type } from '../../types/data-type.js';
import { parseDate, parseTimestamp, trimAll } from '../../types/datetime/parse.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { KindlingError, unsupported } from '../../types/errors.js';
import { sqlName } from '../../types/type-text.js';
import { fitDecimal, parseExact } from '../../types/values/decimal.js';
import { parseDouble } from '../../types/values/floating.js';
import type { Value } from '../../types/values/value.js';
import type { CastMode } from '../expression.js';
import { OUT_OF_RANGE } from '../scalar/decimal-arithmetic.js';
import { ANSI_HINT } from '../shorthand.js';

/** Plain digits, as a value of `kind` if they fit. */
export function parseInteger(text: string, kind: IntegralKind): number | bigint | undefined {
  if (!/^[+-]?0*\d{1,19}$/.test(text)) return undefined;
  const value = BigInt(text);
  if (BigInt.asIntN(INTEGER_BITS[kind], value) !== value) return undefined;
  return kind === 'long' ? value : Number(value);
}

/** Java's BigDecimal reads the digits of any script. Each script has its ten in a row, from zero. */
function withAsciiDigits(text: string): string {
  return text.replace(/(?![0-9\u{10000}-\u{10ffff}])\p{Nd}/gu, (digit) => {
    let value = 0;
    while (/\p{Nd}/u.test(String.fromCharCode(digit.charCodeAt(0) - value - 1))) value++;
    return String(value % 10);
  });
}

function parse(text: string, type: Type, mode: CastMode, zone: Zone): Value | undefined {
  const trimmed = trimAll(text);
  // Spark 3 drops a fraction.
  if (isIntegral(type))
    return parseInteger(mode === 'legacy' ? trimmed.replace(/^([+-]?)(\d*)\.\d*$/, '$10$2') : trimmed, type.kind);
  switch (type.kind) {
    case 'boolean':
      return /^(?:t|true|y|yes|1)$/i.test(trimmed) ? true : /^(?:f|false|n|no|0)$/i.test(trimmed) ? false : undefined;
    case 'float':
    case 'double': {
      const value = parseDouble(text);
      return value !== undefined && type.kind === 'float' ? Math.fround(value) : value;
    }
    case 'decimal': {
      const exact = parseExact(withAsciiDigits(trimmed));
      return exact && fitDecimal(exact, type);
    }
    case 'date':
      return parseDate(text);
    case 'timestamp':
    case 'timestamp_ntz':
      return parseTimestamp(text, type.kind === 'timestamp' ? zone : undefined);
    default:
      throw unsupported(`a cast from STRING to ${sqlName(type)}`);
  }
}

/** NULL for text that is no value of `type`. */
export function tryFromText(text: string, type: Type, mode: CastMode, zone: Zone): Value {
  return parse(text, type, mode, zone) ?? null;
}

export function fromText(text: string, type: Type, mode: CastMode, zone: Zone): Value {
  const value = tryFromText(text, type, mode, zone);
  if (value !== null || mode !== 'ansi') return value;
  const condition = type.kind === 'decimal' && parseExact(trimAll(text)) ? OUT_OF_RANGE : 'CAST_INVALID_INPUT';
  throw new KindlingError(
    condition,
    `'${text.slice(0, 200)}' cannot be cast to ${sqlName(type)}. Correct the value; for NULL instead, use try_cast, ${ANSI_HINT}`,
  );
}
