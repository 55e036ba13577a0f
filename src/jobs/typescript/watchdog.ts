// Stops the project's code when it will not yield. A timer cannot: it needs the event loop that the code is holding.
import { createRequire } from "node:module";
import { projectFrames, showPath } from "../../session/caller.js";
import { ON_STALL, SLOT, TICK_MS, WATCHDOG_SOURCE } from "./watchdog-thread.js";

/** After this long, what runs is stopped even if none of it is the project's. */
const LAST_CALL_MS = 5000;

const shared = new Int32Array(new SharedArrayBuffer(Object.keys(SLOT).length * Int32Array.BYTES_PER_ELEMENT));
const read = (slot: number): number => Atomics.load(shared, slot);
const ticksIn = (ms: number): number => Math.ceil(ms / TICK_MS);

/** Most runs have no code of the project's, and need neither threads nor the inspector. */
const load = createRequire(import.meta.url);

/** Is given the place where the code was, such as `job.ts:3`, if that is known. */
export type OnStopped = (place: string | undefined) => void;

const watches = new Set<{ readonly due: number; readonly onStopped: OnStopped }>();
let outside: { readonly ticks: number; readonly onStopped: OnStopped } | undefined;
let started = false;

function publishDue(): void {
  const due = Math.min(...[...watches].map((watch) => watch.due));
  Atomics.store(shared, SLOT.due, due < 2 ** 31 ? due : 0);
}

/** Stops code that holds the event loop once the time is up; 0 is never. Gives what ends the watch. */
export function watch(timeoutMs: number, onStopped: OnStopped): () => void {
  const entry = { due: timeoutMs > 0 ? read(SLOT.ticks) + ticksIn(timeoutMs) : Infinity, onStopped };
  watches.add(entry);
  publishDue();
  return () => {
    watches.delete(entry);
    publishDue();
  };
}

/** Sets the limit for code that runs under no watch: a step file as it loads, BeforeAll, or a timer left behind. */
export function watchOutsideSteps(timeoutMs: number, onStopped: OnStopped): void {
  outside = { ticks: ticksIn(timeoutMs), onStopped };
}

/** Whether the watchdog has taken a Ctrl-C, which the event loop may not have heard of yet. */
export const sawInterrupt = (): boolean => read(SLOT.interrupts) > 0;

/** Call before any of the project's code loads, and when other work turns out to be long. */
export function startWatchdog(): void {
  if (started) return;
  started = true;
  // A breakpoint holds the event loop too.
  if (/--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)) return;
  const { Worker }: typeof import("node:worker_threads") = load("node:worker_threads");
  Object.defineProperty(globalThis, Symbol.for(ON_STALL), { value: onStall });
  setInterval(() => Atomics.add(shared, SLOT.turns, 1), TICK_MS).unref();
  new Worker(WATCHDOG_SOURCE, { eval: true, workerData: shared, execArgv: [], env: {} })
    .on("message", () => process.emit("SIGINT", "SIGINT") || process.exit(130))
    .unref();
}

/** The project's line that is running now. Babel is left to finish, since it is kept for later. */
function projectPlace(): string | undefined {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 200;
  const error = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  // An async frame is only waiting.
  error.stack = error.stack?.replace(/\n\s+at async .*/g, "");
  const [frame] = error.stack?.includes("babel.cjs") ? [] : projectFrames(error);
  return frame && `${showPath(frame.file)}:${frame.line}`;
}

/** Runs in the midst of whatever holds the event loop. */
function onStall(): void {
  Atomics.add(shared, SLOT.answers, 1);
  const stalled = read(SLOT.stalled);
  const interrupted = sawInterrupt();
  let late = -1;
  if (interrupted) late = stalled;
  else if (read(SLOT.due) > 0) late = Math.min(stalled, read(SLOT.ticks) - read(SLOT.due));
  else if (watches.size === 0 && outside !== undefined) late = stalled - outside.ticks;
  if (stalled === 0 || late < 0) return;
  const place = projectPlace();
  if (place === undefined && (late < ticksIn(LAST_CALL_MS) || watches.size === 0)) return;
  const concerned = interrupted ? [] : watches.size > 0 ? [...watches] : [outside];
  for (const each of concerned) setImmediate(() => each?.onStopped(place));
  terminate();
}

/** Unwinds to the event loop. No `catch` or `finally` runs, and the promises that were about to settle never do. */
function terminate(): void {
  Atomics.add(shared, SLOT.turns, 1);
  const { Session }: typeof import("node:inspector") = load("node:inspector");
  // Node aborts if its stack of async contexts is not unwound too, which it does only for an uncaught exception.
  process.setUncaughtExceptionCaptureCallback(() => undefined);
  (process as unknown as { _fatalException(error: Error): void })._fatalException(new Error("stopped"));
  process.setUncaughtExceptionCaptureCallback(null);
  const session = new Session();
  session.connect();
  setImmediate(() => session.disconnect());
  session.post("Runtime.terminateExecution");
}
