// Prints one job's results as a table.
import type { Result } from './race.js';

function median(numbers: number[]): number {
  const sorted = [...numbers].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

function secondsOf({ runs }: Result): number[] {
  return runs.map(({ seconds }) => seconds);
}

function verdict(result: Result, finished: Result[]): string {
  if (result.problem) return 'DIFFERS';
  if (finished.length === 1) return 'not compared';
  return result === finished[0] ? 'baseline' : 'agrees';
}

function cells(result: Result, finished: Result[]): string[] {
  const [baseline] = finished;
  if (!baseline || !finished.includes(result)) return [result.engine, '-', '-', '-', '-', 'FAILED'];
  const seconds = secondsOf(result);
  const peakMb = Math.max(...result.runs.map((run) => run.peakMb));
  return [
    result.engine,
    median(seconds).toFixed(2),
    `${Math.min(...seconds).toFixed(2)}-${Math.max(...seconds).toFixed(2)}`,
    (median(seconds) / median(secondsOf(baseline))).toFixed(2),
    peakMb > 0 ? peakMb.toFixed(0) : '-',
    verdict(result, finished),
  ];
}

function alignColumns(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column)))).join('   '),
  );
}

export function formatResults(job: string, results: Result[]): string {
  const finished = results.filter(({ runs }) => runs.length > 0);
  const ratio = finished[0] ? `ratio to ${finished[0].engine}` : 'ratio';
  const header = [job, 'seconds', 'range', ratio, 'peak MB', 'answer'];
  const remarks = results.flatMap(({ engine, note, problem }) =>
    [note, problem].flatMap((remark) => (remark ? [`  (${engine}) ${remark}`] : [])),
  );
  return [...alignColumns([header, ...results.map((result) => cells(result, finished))]), ...remarks].join('\n');
}
