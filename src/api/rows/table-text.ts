// The table that `show` prints.
import type { Field } from '../../types/data-type.js';
import type { Zone } from '../../types/datetime/time-zone.js';
import { displayValue } from '../../types/values/text.js';
import type { Value } from '../../types/values/value.js';

export interface TableStyle {
  /** The most characters in a cell; 0 for no limit. */
  readonly truncate: number;
  readonly vertical: boolean;
  readonly zone: Zone;
}

const FULL_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const ESCAPES: Readonly<Record<string, string>> = {
  '\n': 'n',
  '\r': 'r',
  '\t': 't',
  '\f': 'f',
  '\b': 'b',
  '\v': 'v',
  '\x07': 'a',
};
const MIN_WIDTH = 3;

const widthOf = (text: string): number => text.length + (text.match(FULL_WIDTH)?.length ?? 0);
const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), MIN_WIDTH);
const padding = (text: string, width: number): string => ' '.repeat(width - widthOf(text));
const visible = (text: string): string => text.replace(/[\x07-\r]/g, (control) => `\\${ESCAPES[control]}`);

function cut(text: string, limit: number): string {
  if (limit <= 0 || text.length <= limit) return text;
  return limit < 4 ? text.slice(0, limit) : `${text.slice(0, limit - 3)}...`;
}

function grid(names: readonly string[], rows: readonly (readonly string[])[], alignRight: boolean): string[] {
  const widths = names.map((name, i) => widest([name, ...rows.map((row) => row[i] ?? '')]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  const line = (cells: readonly string[]): string =>
    `|${cells.map((cell, i) => (alignRight ? padding(cell, widths[i] ?? 0) + cell : cell + padding(cell, widths[i] ?? 0))).join('|')}|`;
  return [rule, line(names), rule, ...rows.map(line), rule];
}

function records(names: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const [nameWidth, cellWidth] = [widest(names), widest(rows.flat())];
  return rows.flatMap((row, n) => [
    `-RECORD ${n}`.padEnd(nameWidth + cellWidth + 5, '-'),
    ...row.map((cell, i) => ` ${names[i]}${padding(names[i] ?? '', nameWidth)} | ${cell}${padding(cell, cellWidth)} `),
  ]);
}

/** `rows` may hold more than `count`, which shows that there are more. */
export function tableText(
  fields: readonly Field[],
  rows: readonly (readonly Value[])[],
  count: number,
  { truncate, vertical, zone }: TableStyle,
): string {
  const names = fields.map(({ name }) => visible(name));
  const cells = rows
    .slice(0, count)
    .map((row) => fields.map(({ type }, i) => cut(visible(displayValue(row[i] ?? null, type, zone)), truncate)));
  const footer =
    vertical && cells.length === 0
      ? '(0 rows)'
      : rows.length > count
        ? `only showing top ${count} row${count === 1 ? '' : 's'}`
        : '';
  return [...(vertical ? records(names, cells) : grid(names, cells, truncate > 0)), footer].join('\n');
}
