import {
  type ChildProcessWithoutNullStreams,
  type SpawnOptionsWithoutStdio,
  spawn,
  spawnSync,
} from "node:child_process";

const WINDOWS = process.platform === "win32";

const running = new Set<ChildProcessWithoutNullStreams>();
let watchingExit = false;

/** Starts a process in a group of its own, which does not outlive this process. */
export function startTree(program: string, args: readonly string[], options: SpawnOptionsWithoutStdio) {
  if (!watchingExit) process.on("exit", () => running.forEach(endTree));
  watchingExit = true;
  const child = spawn(program, args, { ...options, detached: !WINDOWS, windowsHide: true });
  running.add(child);
  child.on("exit", () => {
    if (running.delete(child) && !WINDOWS && child.pid !== undefined) kill(-child.pid);
  });
  return child;
}

/** Ends a process, and all that it started. */
export function endTree(child: ChildProcessWithoutNullStreams): void {
  const { pid } = child;
  if (!running.delete(child) || pid === undefined) return;
  if (WINDOWS) spawnSync("taskkill", ["/T", "/F", "/PID", String(pid)], { windowsHide: true });
  else for (const id of [...descendants(pid), -pid]) kill(id);
}

/** Some of them may have left the group. */
function descendants(root: number): number[] {
  const listed = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" }).stdout ?? "";
  const pairs = [...listed.matchAll(/(\d+) +(\d+)/g)].map(([, id, parent]) => [Number(id), Number(parent)] as const);
  const found = new Set([root]);
  for (const ancestor of found) {
    for (const [id, parent] of pairs) if (parent === ancestor) found.add(id);
  }
  return [...found];
}

function kill(id: number): void {
  try {
    process.kill(id, "SIGKILL");
  } catch {
    // It has ended already.
  }
}
