import { fork } from "node:child_process";
import { constants } from "node:os";
import { FAILED } from "../exit.js";
import { RESTART, WATCHER_VARIABLE } from "./protocol.js";

/** Loaded steps cannot be unloaded, so the watching is done in a process that can be replaced. */
export async function supervise(): Promise<number> {
  let pass = (_signal: NodeJS.Signals): unknown => undefined;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => pass(signal));
  for (;;) {
    const env = { ...process.env, [WATCHER_VARIABLE]: "1" };
    const child = fork(process.argv[1] ?? "", process.argv.slice(2), { env });
    // On Windows a signal would kill it outright, and the console has told it already.
    pass = (signal) => process.platform === "win32" || child.kill(signal);
    const code = await new Promise<number>((resolve) => {
      child.on("exit", (code, signal) => resolve(code ?? (signal ? 128 + constants.signals[signal] : FAILED)));
    });
    if (code !== RESTART) return code;
  }
}
