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

type Read = [value: string, end: number];

const endsField = (line: string, i: number, separator: string): boolean =>
  i >= line.length || line.startsWith(separator, i);

/** The rest of a field that has an escape after its closing quote. It runs to the next separator, which Spark drops. */
function readAfterClosing(line: string, start: number, before: string, dialect: Dialect): Read {
  const { separator, quote, escape } = dialect;
  let [value, previous, i] = [before + quote, escape, start];
  for (; !endsField(line, i, separator); i++) {
    const char = line.charAt(i);
    const isMark = char === quote || char === escape;
    if (isMark && previous === escape) [value, previous] = [value + char, ''];
    else if (char === escape && previous === quote) [value, previous] = [value + quote + escape, ''];
    else [value, previous] = [value + (previous === quote ? quote : '') + (isMark ? '' : char), char];
  }
  return [value, i];
}

/** A quote that neither closes the field nor is escaped makes the field plain text, quotes and all, up to the next separator. */
function readQuoted(line: string, start: number, dialect: Dialect): Read {
  const { separator, quote, escape, trimEnd } = dialect;
  const closing = line.indexOf(quote, start + 1);
  if (closing > 0 && endsField(line, closing + 1, separator)) {
    const simple = line.slice(start + 1, closing);
    if (escape === '' || !simple.includes(escape)) return [simple, closing + 1];
  }
  let [value, previous] = ['', ''];
  for (let i = start + 1; i < line.length; i++) {
    const char = line.charAt(i);
    if (previous === quote && char !== quote) {
      const after = skipBlanks(line, i, separator);
      if (endsField(line, after, separator)) return [value, after];
      if (char === escape) {
        [value, i] = readAfterClosing(line, i, value, dialect);
        [previous, i] = [separator, i + separator.length - 1];
        continue;
      }
      const end = endOfField(line, after + 1, separator);
      const repeatsQuote = after > i && end === line.length && line[after] !== quote && line[after + 1] === quote;
      const text = quote + value + quote + line.slice(i, end) + (repeatsQuote ? quote : '');
      return [trimEnd ? trimmedEnd(text) : text, end];
    }
    if (char !== quote && char !== escape) {
      value += previous === escape ? escape + char : char;
      previous = char;
    } else if (previous === quote && escape !== quote) value += quote;
    else if (previous === escape) [value, previous] = [value + char, ''];
    else previous = char;
  }
  return [start === line.length - 1 ? quote : value, line.length];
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

/** Spark decides on quotes before it trims the end, and quotes a line's first field if it looks like a comment. */
export function encodeField(given: string, dialect: Dialect, always: boolean, isFirst: boolean): string {
  const { separator, quote, escape, trimStart, trimEnd } = dialect;
  const started = trimStart ? given.replace(/^[\0- ]+/, '') : given;
  const text = trimEnd ? trimmedEnd(started) : started;
  if (text === '') return '""';
  const isSpecial = [separator, quote, '\n', '\r'].some((special) => started.includes(special));
  if (!always && !isSpecial && !(isFirst && text.startsWith('#'))) return text;
  const escaped = escape === quote ? text : text.split(escape).join(escape + escape);
  return quote + escaped.split(quote).join(escape + quote) + quote;
}
