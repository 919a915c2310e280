import type { Type } from '../data-type.js';
import { formatDate, formatLocalTime, fromEpochDay } from '../datetime/calendar.js';
import { formatInterval } from '../datetime/interval.js';
import { toLocal, type Zone } from '../datetime/time-zone.js';
import { formatPlain } from './decimal.js';
import { formatDouble, formatFloat } from './floating.js';
import { itemsOf, type Value } from './value.js';

/** A value as `show` prints it. */
export function displayValue(value: Value, type: Type, zone: Zone): string {
  if (value === null) return 'NULL';
  const inner = (member: Value | undefined, memberType: Type): string => displayValue(member ?? null, memberType, zone);
  switch (type.kind) {
    case 'float':
      return formatFloat(value as number);
    case 'double':
      return formatDouble(value as number);
    case 'decimal':
      return formatPlain({ unscaled: value as bigint, scale: type.scale });
    case 'binary':
      return `[${Array.from(value as Uint8Array, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ')}]`;
    case 'date':
      return formatDate(fromEpochDay(value as number));
    case 'timestamp':
      return formatLocalTime(toLocal(value as bigint, zone));
    case 'timestamp_ntz':
      return formatLocalTime(value as bigint);
    case 'yearMonth':
    case 'dayTime':
      return formatInterval(BigInt(value as number | bigint), type);
    case 'array':
      return `[${itemsOf<Value>(value)
        .map((item) => inner(item, type.element))
        .join(', ')}]`;
    case 'map': {
      const pairs = itemsOf<Value>(value).map(itemsOf);
      return `{${pairs.map(([key, item]) => `${inner(key, type.key)} -> ${inner(item, type.value)}`).join(', ')}}`;
    }
    case 'struct':
      return `{${type.fields.map((member, i) => inner(itemsOf<Value>(value)[i], member.type)).join(', ')}}`;
    default:
      return String(value);
  }
}
