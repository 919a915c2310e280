import type { Attribute } from '../functions/expression.js';

/** Control characters are spelt out: a NUL would end the statement, and templates use others as marks. */
export function quoteText(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  const spelt = quoted.replace(/[\0-\x02]/g, (control) => `' || chr(${control.charCodeAt(0)}) || '`);
  return spelt === quoted ? quoted : `(${spelt})`;
}

/** Only the columns of the files that we write are ever named this way. */
export const quoteIdentifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const columnOf = ({ id }: Attribute): string => `c${id}`;

/** DuckDB reads a path as a glob. */
export const quotePaths = (paths: readonly string[]): string =>
  `[${paths.map((path) => quoteText(path.replace(/[*?[]/g, '[$&]'))).join(', ')}]`;

/** SQL has no empty select list, and `count(*)` needs no column. */
export const selectList = (items: readonly string[]): string => items.join(', ') || 'true AS present';
