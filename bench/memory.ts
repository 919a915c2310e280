// Samples the resident memory of a process and all its descendants.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

interface ProcessEntry {
  pid: number;
  parent: number;
  residentKb: number;
  /** The most that it ever held, where the system records that: it covers the time between two samples. */
  highestKb: number;
}

const HAS_PROC = existsSync('/proc/self/status');
// Starting `ps` takes far more CPU from the engine than reading /proc does.
const SAMPLE_INTERVAL_MS = HAS_PROC ? 40 : 200;

/** The process `pid` from /proc, unless it has ended. */
function readProcess(pid: number): ProcessEntry | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1');
    const field = (name: string): number => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0);
    return { pid, parent: field('PPid'), residentKb: field('VmRSS'), highestKb: field('VmHWM') };
  } catch {
    return undefined;
  }
}

function listPids(): number[] {
  return readdirSync('/proc').map(Number).filter(Number.isInteger);
}

function listWithPs(): ProcessEntry[] {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'rss='], { encoding: 'utf8' }).trim();
  return lines.split('\n').map((line) => {
    const [pid = 0, parent = 0, residentKb = 0] = line.trim().split(/\s+/).map(Number);
    return { pid, parent, residentKb, highestKb: residentKb };
  });
}

function treeOf(root: number, processes: ProcessEntry[]): ProcessEntry[] {
  const tree = processes.filter(({ pid }) => pid === root);
  for (const member of tree) tree.push(...processes.filter(({ parent }) => parent === member.pid));
  return tree;
}

export class MemoryWatch {
  /** Processes older than the command cannot descend from it, so they are never read. */
  private readonly strangers = new Set(HAS_PROC ? listPids() : []);
  private timer: NodeJS.Timeout | undefined;
  private peakKb = 0;

  start(root: number): void {
    this.strangers.delete(root);
    this.timer = setInterval(() => this.sample(root), SAMPLE_INTERVAL_MS);
  }

  /** The peak in MB: 0 if the command ended before the first sample. */
  stop(): number {
    clearInterval(this.timer);
    return this.peakKb / 1024;
  }

  private sample(root: number): void {
    const tree = treeOf(root, HAS_PROC ? this.listNewProcesses() : listWithPs());
    const totalKb = tree.reduce((total, { residentKb }) => total + residentKb, 0);
    this.peakKb = Math.max(this.peakKb, totalKb, ...tree.map(({ highestKb }) => highestKb));
  }

  private listNewProcesses(): ProcessEntry[] {
    return listPids().flatMap((pid) => (this.strangers.has(pid) ? [] : (readProcess(pid) ?? [])));
  }
}
