import type { CastMode } from '../../functions/expression.js';
import { childTypes, isDatetime, isNested, sameShape, type Type } from '../../types/data-type.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { present } from '../../types/errors.js';
import { typed } from '../physical-types.js';
import type { Statement } from '../statement.js';
import { fromLocalSql, toLocalSql } from '../time-zones.js';
import { castFromText } from './from-text.js';
import { castNumber } from './numbers.js';
import { castToText } from './to-text.js';

export interface Casting {
  readonly statement: Statement;
  readonly mode: CastMode;
  readonly zone: Zone;
}

function castMembers(casting: Casting, x: string, from: Type, to: Type): string {
  const member =
    (i: number) =>
    (sql: string): string =>
      printCast(casting, sql, present(childTypes(from)[i]), present(childTypes(to)[i]));
  if (to.kind === 'array') return casting.statement.mapList(x, member(0));
  if (to.kind === 'map') return casting.statement.mapMap(x, member(0), member(1));
  return casting.statement.mapStruct(
    x,
    childTypes(to).map((_, i) => [`f${i}`, (struct) => member(i)(`struct_extract(${struct}, 'f${i}')`)]),
  );
}

function castDatetime({ statement, zone }: Casting, x: string, from: Type, to: Type): string {
  const local = from.kind === 'timestamp' ? toLocalSql(x, zone) : `CAST(${x} AS TIMESTAMP)`;
  return to.kind === 'timestamp' ? fromLocalSql(statement, local, zone) : local;
}

function convert(casting: Casting, x: string, from: Type, to: Type): string {
  if (to.kind === 'string') return castToText(casting, x, from);
  if (from.kind === 'string') return castFromText(casting, x, to);
  if (isNested(to)) return castMembers(casting, x, from, to);
  return isDatetime(from) && isDatetime(to) ? castDatetime(casting, x, from, to) : castNumber(casting, x, from, to);
}

/** Spark's cast, for any pair of types that the analyzer lets through. */
export function printCast(casting: Casting, sql: string, from: Type, to: Type): string {
  if (sameShape(from, to)) return sql;
  // A VOID value may still raise, as raise_error does.
  if (from.kind === 'void') return typed(`CASE WHEN ${sql} IS NULL THEN NULL END`, to);
  return typed(
    casting.statement.fill([`(${sql})`], (x) => convert(casting, x, from, to)),
    to,
  );
}
