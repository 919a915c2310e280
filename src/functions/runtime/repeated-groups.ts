// Inside a repetition, JavaScript clears a group at each turn and takes no empty last turn. Java does neither.
import { unsupported } from '../../types/errors.js';
import { rewrittenPieces } from './java-regex.js';

interface Group {
  readonly name: string | undefined;
  /** When the two languages may disagree: if JavaScript finds the group unset, or whatever it finds. */
  differs?: 'whenUnset' | 'always';
}

function matchesEmpty(source: string): boolean {
  return !/\\[1-9k]/.test(source) && new RegExp(source, 'v').test('');
}

function groupsOf(pattern: string): readonly Group[] {
  const pieces = rewrittenPieces(pattern);
  const groups: Group[] = [];
  const open: { start: number; first: number; firstInner: number }[] = [];
  for (const [i, piece] of pieces.entries()) {
    const first = groups.length;
    const capturing = /^\((?:\?<(\w+)>)?$/.exec(piece);
    if (capturing) groups.push({ name: capturing[1] });
    if (capturing || /^\(\?<?[:=!]$/.test(piece)) open.push({ start: i, first, firstInner: groups.length });
    const closed = piece === ')' ? open.pop() : undefined;
    if (!closed || !/^[*+{]/.test(pieces[i + 1] ?? '')) continue;
    const body = pieces.slice(closed.start, i + 1);
    if (matchesEmpty(body.join(''))) for (const group of groups.slice(closed.first)) group.differs = 'always';
    else if (body.some((part) => /^(?:[|?*]|\{0)/.test(part)))
      for (const group of groups.slice(closed.firstInner)) group.differs ??= 'whenUnset';
  }
  return groups;
}

let last = { pattern: '', groups: groupsOf('') };

/** The text of a group, by its number or its name. It is refused where Java's could be another. */
export function captured(pattern: string, match: RegExpMatchArray, key: number | string): string {
  if (pattern !== last.pattern) last = { pattern, groups: groupsOf(pattern) };
  const index = typeof key === 'number' ? key : last.groups.findIndex(({ name }) => name === key) + 1;
  const differs = last.groups[index - 1]?.differs;
  if (differs === 'always' || (differs && match[index] === undefined)) {
    throw unsupported(
      `reading group ${key} of '${pattern.slice(0, 200)}', which a turn of its repetition may skip or leave empty`,
      'Put the group around the repetition.',
    );
  }
  return match[index] ?? '';
}
