import type { Zone } from '../types/datetime/time-zone.js';
import { formatScientific } from '../types/values/decimal.js';
import { displayValue } from '../types/values/text.js';
import { fromDatum } from '../types/values/value.js';
import type { Literal } from './expression.js';

/** A literal as it appears in a column's name. */
export function literalLabel({ value, type }: Literal, zone: Zone): string {
  const held = fromDatum(value, type);
  const shown = displayValue(held, type, zone);
  if (value === null) return shown;
  switch (type.kind) {
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return `${type.kind.toUpperCase()} '${shown}'`;
    case 'binary':
      return `X'${String(value).toUpperCase()}'`;
    case 'decimal':
      return formatScientific({ unscaled: held as bigint, scale: type.scale });
    default:
      return shown;
  }
}
