import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** A process that has just ended has no entry, and counts as nothing. */
function linuxKilobytes(pid: number): number {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
    // Python and Node start children from their first thread; the JVM, from any.
    const threads = readFileSync(`/proc/${pid}/comm`, "utf8") === "java\n" ? readdirSync(`/proc/${pid}/task`) : [pid];
    const children = threads.flatMap((thread) => childrenOf(pid, thread));
    return children.reduce((sum, child) => sum + linuxKilobytes(child), own);
  } catch {
    return 0;
  }
}

function childrenOf(pid: number, thread: string | number): number[] {
  try {
    return (readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? []).map(Number);
  } catch {
    return [];
  }
}

function psKilobytes(root: number): number {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).trim().split("\n");
  const processes = lines.map((line) => line.trim().split(/\s+/).map(Number) as [number, number, number]);
  const tree = new Set([root]);
  for (const parent of tree) for (const [pid, ppid] of processes) if (ppid === parent) tree.add(pid);
  return processes.reduce((sum, [pid, , kilobytes]) => sum + (tree.has(pid) ? kilobytes : 0), 0);
}

const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 500;

/** Samples the resident memory of the processes and all under them. The function it gives stops, and gives the peak. */
export function watchMemory(roots: readonly number[]): () => number | undefined {
  if (process.platform === "win32") return () => undefined;
  const kilobytes = process.platform === "linux" ? linuxKilobytes : psKilobytes;
  const started = performance.now();
  let peak = 0;
  let timer: NodeJS.Timeout;
  const sample = (): void => {
    const now = roots.reduce((sum, pid) => sum + kilobytes(pid), 0);
    peak = Math.max(peak, now);
    // Less often as the run goes on, since sampling takes time from what is being timed.
    timer = setTimeout(sample, Math.min(FIRST_PAUSE_MS + (performance.now() - started) / 25, LONGEST_PAUSE_MS));
  };
  timer = setTimeout(sample, FIRST_PAUSE_MS);
  return () => {
    clearTimeout(timer);
    return peak / 1024;
  };
}
