import type { JsFunction } from '../../functions/definition.js';
import type { CastMode } from '../../functions/expression.js';
import { fromText } from '../../functions/runtime/from-text.js';
import { isIntegral, STRING, type Type } from '../../types/data-type.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { physicalType } from '../physical-types.js';
import type { Statement } from '../statement.js';
import { fromLocalSql } from '../time-zones.js';
import type { Casting } from './cast.js';

const inMode =
  (mode: CastMode): JsFunction =>
  ({ returns, zone }, text: string) =>
    fromText(text, returns, mode, zone);
const EXACT = { ansi: inMode('ansi'), legacy: inMode('legacy'), try: inMode('try') };

/**
 * The value of text in its most usual form, and NULL for all other text.
 * DuckDB's own casts accept more than Spark's, so each is fenced in by the shape of the text.
 */
export function usualValue(statement: Statement, s: string, to: Type, zone: Zone): string {
  const value = `TRY_CAST(${s} AS ${physicalType(to)})`;
  const when = (shape: string, result = value): string => `CASE WHEN ${shape} THEN ${result} END`;
  const digits = (places: number): string =>
    when(`regexp_full_match(${s}, '-?[0-9]{1,18}${places > 0 ? `(\\.[0-9]{1,${places}})?` : ''}')`);
  if (isIntegral(to)) return when(`CAST(${value} AS VARCHAR) = ${s}`);
  switch (to.kind) {
    case 'boolean':
      return when(`${s} IN ('true', 'false')`);
    case 'float':
    case 'double':
      return digits(30);
    case 'decimal':
      return digits(to.scale);
    case 'date':
      return when(`${s} LIKE '____-__-__' AND CAST(${value} AS VARCHAR) = ${s}`);
    case 'timestamp':
    case 'timestamp_ntz': {
      // Printing the value back costs half as much as the pattern, and settles nearly every row.
      const plain = when(`strlen(${s}) = 19 AND CAST(${value} AS VARCHAR) = ${s}`);
      const withFraction = when(
        `regexp_full_match(${s}, '[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}[ T]([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]{1,6})?')`,
      );
      const local = `coalesce(${plain}, ${withFraction})`;
      return to.kind === 'timestamp' ? fromLocalSql(statement, local, zone) : local;
    }
    default:
      return 'NULL';
  }
}

export function castFromText({ statement, mode, zone }: Casting, s: string, to: Type): string {
  if (to.kind === 'binary') return `encode(${s})`;
  const exact = statement.js(EXACT[mode], { ansi: mode === 'ansi', zone }, to, [[s, STRING]]);
  return `coalesce(${usualValue(statement, s, to, zone)}, CASE WHEN ${s} IS NOT NULL THEN ${exact} END)`;
}
