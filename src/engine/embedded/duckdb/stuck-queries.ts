import { writeSync } from "node:fs";
import { constants } from "node:os";

/** The queries that DuckDB is running, and those of them that ignored an interrupt. */
export const queries = { running: 0, abandoned: 0 };

interface Ending {
  reallyExit(code: number): void;
  execve?(file: string, args: string[]): void;
}

/** Node's exit waits for the thread of each query, so the process must end some other way. */
function endWithoutWaiting(code: number): void {
  const signal = (["SIGINT", "SIGTERM", "SIGHUP"] as const).find((name) => 128 + constants.signals[name] === code);
  if (process.platform !== "win32") {
    if (signal !== undefined) process.removeAllListeners(signal).kill(process.pid, signal);
    // From Node 22.15, another program can take this one's place, which keeps the exit code.
    (process as unknown as Ending).execve?.(process.execPath, [process.execPath, "-e", `process.exit(${code})`]);
  }
  writeSync(2, "sparkin: a cancelled query would not stop, so the process is killed\n");
  process.kill(process.pid, "SIGKILL");
}

export function exitDespiteQueries(): void {
  process.on("exit", (code) => {
    // Node calls it when every listener for the exit has run.
    if (queries.abandoned > 0 || (queries.running > 0 && code > 128))
      (process as unknown as Ending).reallyExit = endWithoutWaiting;
  });
}
