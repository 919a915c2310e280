import { DAY_TO_SECOND, isNested, YEAR_TO_MONTH, type Field, type Type } from '../data-type.js';
import { formatClock, formatDate, fromMicros, pad } from '../datetime/calendar.js';
import { formatOffset, offsetAt, type Zone } from '../datetime/time-zone.js';
import { unsupported } from '../errors.js';
import { sqlName } from '../type-text.js';
import { formatScientific } from './decimal.js';
import { displayValue } from './text.js';
import { itemsOf, type Value } from './value.js';

/** Spark's JSON writer spells its escapes in upper case. */
function quote(text: string): string {
  return JSON.stringify(text).replace(/\\(?:u([\da-f]{4})|.)/g, (escape, hex?: string) =>
    hex ? `\\u${hex.toUpperCase()}` : escape,
  );
}

/** How JSON and CSV hold a timestamp: ISO 8601 to the millisecond, with the offset if there is a zone. */
export function isoTimestamp(micros: bigint, zone: Zone | undefined): string {
  const offset = zone === undefined ? 0 : offsetAt(micros, zone);
  const time = fromMicros(micros + BigInt(offset * 1e6));
  const oddSeconds = offset % 60 === 0 ? '' : `:${pad(Math.abs(offset % 60), 2)}`;
  const suffix = zone === undefined ? '' : offset === 0 ? 'Z' : formatOffset(offset) + oddSeconds;
  return `${formatDate(time)}T${formatClock(time)}.${pad(Math.floor(time.micro / 1000), 3)}${suffix}`;
}

/** Spark prints a map's key as it holds it, so a date is its number of days. */
function keyText(key: Value, type: Type): string {
  if (isNested(type) || type.kind === 'binary') throw unsupported(`JSON for a map whose keys are ${sqlName(type)}`);
  if (type.kind === 'decimal') return formatScientific({ unscaled: key as bigint, scale: type.scale });
  return type.kind === 'float' || type.kind === 'double' ? displayValue(key, type, 0) : String(key);
}

export function valueToJson(value: Value, type: Type, zone: Zone): string {
  if (value === null) return 'null';
  switch (type.kind) {
    case 'string':
    case 'date':
      return quote(displayValue(value, type, zone));
    case 'float':
    case 'double':
      return Number.isFinite(value) ? displayValue(value, type, zone) : `"${String(value)}"`;
    case 'decimal':
      return formatScientific({ unscaled: value as bigint, scale: type.scale });
    case 'binary':
      return `"${Buffer.from(value as Uint8Array).toString('base64')}"`;
    case 'timestamp':
    case 'timestamp_ntz':
      return `"${isoTimestamp(value as bigint, type.kind === 'timestamp' ? zone : undefined)}"`;
    case 'yearMonth':
    case 'dayTime':
      return `"${displayValue(value, type.kind === 'dayTime' ? DAY_TO_SECOND : YEAR_TO_MONTH, zone)}"`;
    case 'array':
      return `[${itemsOf<Value>(value)
        .map((item) => valueToJson(item, type.element, zone))
        .join(',')}]`;
    case 'map': {
      const entry = ([key = null, item = null]: readonly Value[]): string =>
        `${quote(keyText(key, type.key))}:${valueToJson(item, type.value, zone)}`;
      return `{${itemsOf<Value>(value).map(itemsOf).map(entry).join(',')}}`;
    }
    case 'struct':
      return rowToJson(itemsOf<Value>(value), type.fields, zone);
    default:
      return String(value);
  }
}

/** A row as `toJSON` prints it: NULL fields are left out. */
export function rowToJson(row: readonly Value[], fields: readonly Field[], zone: Zone): string {
  const members = fields.flatMap(({ name, type }, i) => {
    const value = row[i] ?? null;
    return value === null ? [] : [`${quote(name)}:${valueToJson(value, type, zone)}`];
  });
  return `{${members.join(',')}}`;
}
