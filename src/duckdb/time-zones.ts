// Between instants and wall-clock times. In UTC both are the same SQL, which is what keeps timestamps fast.
import type { Zone } from '../types/datetime/time-zone.js';
import { quoteText } from './quoting.js';
import type { Statement } from './statement.js';

export function toLocalSql(instant: string, zone: Zone): string {
  if (typeof zone === 'string') return `timezone(${quoteText(zone)}, make_timestamptz(epoch_us(${instant})))`;
  return zone === 0 ? instant : `(${instant} + to_seconds(${zone}))`;
}

/** ICU takes the later of a repeated time and Java the earlier, so the offsets of the days around it decide. */
export function fromLocalSql(statement: Statement, local: string, zone: Zone): string {
  if (typeof zone === 'number') return toLocalSql(local, -zone);
  return statement.fill([`(${local})`], (time) => {
    const withOffsetOf = (probe: string): string => `(${time} - (${toLocalSql(probe, zone)} - ${probe}))`;
    return statement.fill([withOffsetOf(`(${time} - INTERVAL 1 DAY)`)], (before) => {
      const after = withOffsetOf(`(${time} + INTERVAL 1 DAY)`);
      return `CASE WHEN ${toLocalSql(before, zone)} = ${time} THEN ${before} WHEN ${toLocalSql(after, zone)} = ${time} THEN ${after} ELSE ${before} END`;
    });
  });
}
