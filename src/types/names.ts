import { distance } from 'fastest-levenshtein';

/** Names of columns, views and functions match without regard to case. */
export function sameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function quoteIfNeeded(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : quoteName(name);
}

export function firstDuplicate(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name.toLowerCase()).size);
}

/** The candidates, nearest to `name` first. */
export function nearest(name: string, candidates: Iterable<string>, count: number): string[] {
  const wanted = name.slice(0, 200).toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, cost: distance(wanted, candidate.toLowerCase()) }))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** ` Did you mean x?` when a candidate is a likely misspelling, and otherwise nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const [best] = nearest(name, candidates, 1);
  const close = best !== undefined && distance(name.slice(0, 200).toLowerCase(), best.toLowerCase()) <= 2;
  return close ? ` Did you mean ${quoteName(best)}?` : '';
}
