// Hadoop's globs: `*` and `?` stay within one name, `[^a-z]` is a class, and `{a,b/c}` nests and may hold slashes.
import { AnalysisException } from '../types/errors.js';
import { baseName, childOf, type FileStatus, type FileSystem } from './file-system.js';

const MAX_ALTERNATIVES = 10_000;
const SPECIAL = /[{}[\]*?\\]/;

export const isGlob = (path: string): boolean => SPECIAL.test(path);

function invalid(pattern: string, reason: string): AnalysisException {
  return new AnalysisException(
    'INVALID_GLOB',
    `${pattern.slice(0, 300)} is not a valid glob: ${reason}. Put a backslash before a plain { or [.`,
  );
}

/** The first pair of braces: where it opens, where its commas are, and where it closes. */
function firstBraces(pattern: string): number[] | undefined {
  const marks: number[] = [];
  for (let i = 0, depth = 0; i < pattern.length; i++) {
    if (pattern[i] === '\\') i++;
    else if (pattern[i] === '{' && depth++ === 0) marks.push(i);
    else if (pattern[i] === ',' && depth === 1) marks.push(i);
    else if (pattern[i] === '}' && depth > 0 && --depth === 0) return [...marks, i];
  }
  if (marks.length > 0) throw invalid(pattern, 'a { is not closed');
  return undefined;
}

function expandBraces(pattern: string): string[] {
  const [expanded, open]: [string[], string[]] = [[], [pattern]];
  for (let next = open.pop(), steps = 0; next !== undefined; next = open.pop()) {
    if (++steps > 2 * MAX_ALTERNATIVES) throw invalid(pattern, `it has more than ${MAX_ALTERNATIVES} alternatives`);
    const [text, marks] = [next, firstBraces(next)];
    if (!marks) expanded.push(text);
    else
      open.push(
        ...marks
          .slice(1)
          .map(
            (end, i) =>
              text.slice(0, marks[0]) + text.slice((marks[i] ?? 0) + 1, end) + text.slice((marks.at(-1) ?? 0) + 1),
          )
          .reverse(),
      );
  }
  return expanded;
}

const escaped = (token: string): string => `\\u{${(token.replace(/^\\(?=.)/s, '').codePointAt(0) ?? 0).toString(16)}}`;

/** The pieces between stars are each taken at their first match, so that no pattern can backtrack for long. */
function matcher(name: string): RegExp {
  const pieces = [''];
  for (const [token, negated, members] of name.matchAll(/\\.|\[([!^]?)((?:\\.|[^\]\\])+)\]|./gsu)) {
    if (token === '[') throw invalid(name, 'a [ is not closed');
    const inClass = members?.replace(/\\?./gsu, (part) => (part === '-' ? part : escaped(part)));
    if (token === '*') pieces.push('');
    else
      pieces.push(
        `${pieces.pop()}${inClass ? `[${negated ? '^' : ''}${inClass}]` : token === '?' ? '.' : escaped(token)}`,
      );
  }
  const source = pieces
    .map((piece, i) => (i === 0 ? piece : i === pieces.length - 1 ? `.*${piece}` : `(?=(.*?${piece}))\\${i}`))
    .join('');
  try {
    return new RegExp(`^${source}$`, 'su');
  } catch {
    throw invalid(name, 'a range is out of order');
  }
}

/** Tells whether one name matches a glob. */
export function nameFilter(pattern: string): (name: string) => boolean {
  const shapes = expandBraces(pattern).map(matcher);
  return (name) => shapes.some((shape) => shape.test(name));
}

async function walk(fs: FileSystem, folder: string, [name, ...rest]: readonly string[]): Promise<FileStatus[]> {
  if (name === undefined) return [await fs.stat(folder)].filter((status) => status !== undefined);
  if (!isGlob(name)) return walk(fs, childOf(folder, name), rest);
  const shape = matcher(name);
  const matches = (await fs.list(folder)).filter(({ path }) => shape.test(baseName(path)));
  if (rest.length === 0) return matches;
  return (await Promise.all(matches.filter(({ isFolder }) => isFolder).map(({ path }) => walk(fs, path, rest)))).flat();
}

/** What a path or a glob matches, in order. The working folder is never read as a glob. */
export async function expandGlob(fs: FileSystem, pattern: string): Promise<FileStatus[]> {
  const fixedEnd = isGlob(pattern) ? pattern.lastIndexOf('/', pattern.search(SPECIAL)) + 1 : pattern.length;
  const start = fs.resolve(pattern.slice(0, fixedEnd) || '.');
  const matches = await Promise.all(
    expandBraces(pattern.slice(fixedEnd)).map((rest) => walk(fs, start, rest.split('/').filter(Boolean))),
  );
  return [...new Map(matches.flat().map((status) => [status.path, status])).values()];
}
