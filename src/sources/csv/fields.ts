// A line's fields, as Spark's parser (univocity) splits and joins them.

export interface Dialect {
  readonly separator: string;
  /** Empty to turn quoting off. */
  readonly quote: string;
  readonly escape: string;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
}

const isBlank = (text: string, i: number): boolean => text.charCodeAt(i) <= 32;

function trimmedEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isBlank(text, end - 1)) end--;
  return text.slice(0, end);
}

function skipBlanks(line: string, start: number, separator: string): number {
  let i = start;
  while (isBlank(line, i) && !line.startsWith(separator, i)) i++;
  return i;
}

function endOfField(line: string, start: number, separator: string): number {
  const end = line.indexOf(separator, start);
  return end < 0 ? line.length : end;
}

/** A quote that neither closes the field nor is escaped makes the field plain text, quotes and all, up to the next separator. */
function readQuoted(line: string, start: number, { separator, quote, escape }: Dialect): [value: string, end: number] {
  let value = '';
  for (let i = start + 1; i < line.length; i++) {
    const [char, next] = [line.charAt(i), line.charAt(i + 1)];
    if (char === escape && next !== '' && (next === quote || next === escape)) value += line.charAt(++i);
    else if (char !== quote) value += char;
    else {
      const after = skipBlanks(line, i + 1, separator);
      if (after === line.length || line.startsWith(separator, after)) return [value, after];
      const end = endOfField(line, i + 1, separator);
      return [quote + value + line.slice(i, end), end];
    }
  }
  return [value, line.length];
}

/** An empty field is null, unless it is quoted. */
export function splitLine(line: string, dialect: Dialect): (string | null)[] {
  const { separator, quote, trimStart, trimEnd } = dialect;
  const fields: (string | null)[] = [];
  for (let position = 0; position <= line.length; position += separator.length) {
    const start = trimStart ? skipBlanks(line, position, separator) : position;
    if (quote !== '' && line[start] === quote) {
      const [value, end] = readQuoted(line, start, dialect);
      fields.push(value);
      position = end;
    } else {
      position = endOfField(line, start, separator);
      const value = line.slice(start, position);
      fields.push((trimEnd ? trimmedEnd(value) : value) || null);
    }
  }
  return fields;
}

/** Blank lines and comments are no records. */
export function isRecord(line: string, comment: string): boolean {
  return trimmedEnd(line) !== '' && (comment === '' || !line.startsWith(comment));
}

export function encodeField(
  given: string,
  { separator, quote, escape, trimStart, trimEnd }: Dialect,
  always: boolean,
): string {
  const started = trimStart ? given.replace(/^[\0- ]+/, '') : given;
  const text = trimEnd ? trimmedEnd(started) : started;
  if (!always && text !== '' && ![separator, quote, '\n', '\r'].some((special) => text.includes(special))) return text;
  return (
    quote +
    (escape === quote ? text : text.split(escape).join(escape + escape)).split(quote).join(escape + quote) +
    quote
  );
}
