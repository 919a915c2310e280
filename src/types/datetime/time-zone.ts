import { KindlingError } from '../errors.js';
import { floorDiv, MICROS_PER_DAY, MICROS_PER_SECOND, pad } from './calendar.js';

/** A fixed offset from UTC in seconds, or a region such as `Europe/Paris`. */
export type Zone = number | string;

const MAX_OFFSET = 18 * 3600;
const MAX_DATE_MILLIS = 8.64e15;
const UTC_NAMES = /^(?:Z|UT|(?:Etc\/)?(?:UTC|UCT|GMT0?|Zulu|Universal|Greenwich))$/;

/** Java's three-letter ids. ICU knows some of them, with other meanings. */
const SHORT_IDS: Readonly<Record<string, Zone>> = {
  ACT: 'Australia/Darwin',
  AET: 'Australia/Sydney',
  AGT: 'America/Argentina/Buenos_Aires',
  ART: 'Africa/Cairo',
  AST: 'America/Anchorage',
  BET: 'America/Sao_Paulo',
  BST: 'Asia/Dhaka',
  CAT: 'Africa/Harare',
  CNT: 'America/St_Johns',
  CST: 'America/Chicago',
  CTT: 'Asia/Shanghai',
  EAT: 'Africa/Addis_Ababa',
  ECT: 'Europe/Paris',
  IET: 'America/Indiana/Indianapolis',
  IST: 'Asia/Kolkata',
  JST: 'Asia/Tokyo',
  MIT: 'Pacific/Apia',
  NET: 'Asia/Yerevan',
  NST: 'Pacific/Auckland',
  PLT: 'Asia/Karachi',
  PNT: 'America/Phoenix',
  PRT: 'America/Puerto_Rico',
  PST: 'America/Los_Angeles',
  SST: 'Pacific/Guadalcanal',
  VST: 'Asia/Ho_Chi_Minh',
  EST: -5 * 3600,
  MST: -7 * 3600,
  HST: -10 * 3600,
};

const formatters = new Map<string, Intl.DateTimeFormat>();

function formatterOf(region: string): Intl.DateTimeFormat {
  const formatter =
    formatters.get(region) ?? new Intl.DateTimeFormat('en-US', { timeZone: region, timeZoneName: 'longOffset' });
  formatters.set(region, formatter);
  return formatter;
}

function parseOffset(text: string): number | undefined {
  const parts = /^([+-])(?:(\d\d?)(?::(\d\d?)(?::(\d\d))?)?|(\d\d)(\d\d)(\d\d)?)$/.exec(text);
  if (!parts) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = [2, 3, 4].map((i) => Number(parts[i] ?? parts[i + 3] ?? 0));
  const total = hours * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || total > MAX_OFFSET) return undefined;
  return parts[1] === '-' ? 0 - total : total;
}

/** Reads a zone id as Java does. */
export function findZone(id: string): Zone | undefined {
  if (UTC_NAMES.test(id)) return 0;
  if (Object.hasOwn(SHORT_IDS, id)) return SHORT_IDS[id];
  const offset = id.replace(/^(?:UTC|GMT|UT)(?=[+-])/, '');
  if (/^[+-]/.test(offset)) return parseOffset(offset);
  if (!/^[A-Z][\w/+-]*$/.test(id)) return undefined;
  try {
    // Intl ignores case, and Java does not.
    const known = formatterOf(id).resolvedOptions().timeZone;
    return known !== id && known.toLowerCase() === id.toLowerCase() ? undefined : id;
  } catch {
    return undefined;
  }
}

export function requireZone(id: string): Zone {
  const zone = findZone(id);
  if (zone !== undefined) return zone;
  throw new KindlingError(
    'INVALID_TIMEZONE',
    `'${id}' is not a time zone. Use a region such as 'America/New_York', or an offset such as '+02:00'.`,
  );
}

/** The machine's zone, which is the session's unless it is set. */
export function systemZoneId(): string {
  // Loading Intl takes longer than a small query, and a Date's text already shows whether the zone is UTC.
  if (new Date(0).toString().endsWith('GMT+0000 (Coordinated Universal Time)')) return 'UTC';
  return new Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** Seconds east of UTC at an instant. */
export function offsetAt(instant: bigint, zone: Zone): number {
  if (typeof zone === 'number') return zone;
  const millis = Math.max(-MAX_DATE_MILLIS, Math.min(MAX_DATE_MILLIS, Number(floorDiv(instant, 1000n))));
  return parseOffset(formatterOf(zone).format(millis).split('GMT')[1] ?? '') ?? 0;
}

const asMicros = (seconds: number): bigint => BigInt(seconds) * MICROS_PER_SECOND;

export function toLocal(instant: bigint, zone: Zone): bigint {
  return instant + asMicros(offsetAt(instant, zone));
}

/** A repeated wall-clock time is the earlier instant, and a skipped one moves forward, as in Java. */
export function fromLocal(local: bigint, zone: Zone): bigint {
  const [before, after] = [offsetAt(local - MICROS_PER_DAY, zone), offsetAt(local + MICROS_PER_DAY, zone)];
  const holds = (offset: number): boolean => offsetAt(local - asMicros(offset), zone) === offset;
  return local - asMicros(before === after || holds(before) || !holds(after) ? before : after);
}

/** `+02:00`. */
export function formatOffset(seconds: number, separator = ':'): string {
  const minutes = Math.floor(Math.abs(seconds) / 60);
  return `${seconds < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60), 2)}${separator}${pad(minutes % 60, 2)}`;
}
