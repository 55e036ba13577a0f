/** Places in the memory that the two threads share. */
export const SLOT = {
  /** Counts the turns of the main thread's event loop. */
  turns: 0,
  /** Counts the times that the main thread has answered. */
  answers: 1,
  /** The tick from which the running step is overdue, or 0. */
  due: 2,
  /** The watchdog's clock. It stands still while the process is suspended. */
  ticks: 3,
  /** How long the event loop has not turned, in ticks. */
  stalled: 4,
  interrupts: 5,
} as const;

export const TICK_MS = 100;

/** The name on `globalThis` of the function that the watchdog has the main thread call. */
export const ON_STALL = "sparkin.onStall";

/**
 * The watchdog's program. While the main thread's event loop stands still, it has the inspector break in there.
 * Node hands a signal to that same loop, so the watchdog takes Ctrl-C instead, as the end of a script of its own.
 */
export const WATCHDOG_SOURCE = `
const { parentPort, workerData: shared } = require("node:worker_threads");
const { runInThisContext } = require("node:vm");
const SLOT = ${JSON.stringify(SLOT)};
const ticksIn = (ms) => ms / ${TICK_MS};
let turns, unanswered, interruptedAt;

function breakIn() {
  if (unanswered === shared[SLOT.answers]) return;
  unanswered = shared[SLOT.answers];
  try {
    const session = new (require("node:inspector").Session)();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression: 'globalThis[Symbol.for("${ON_STALL}")]()' });
    session.disconnect();
  } catch {
    // A Node with no inspector is left with kill().
  }
}

function kill(why) {
  require("node:fs").writeSync(2, "sparkin: " + why + " and would not stop, so the process is killed\\n");
  process.kill(process.pid, "SIGKILL");
}

function tick() {
  Atomics.wait(shared, SLOT.ticks, shared[SLOT.ticks], ${TICK_MS});
  const now = ++shared[SLOT.ticks];
  const stalled = (shared[SLOT.stalled] = turns === shared[SLOT.turns] ? shared[SLOT.stalled] + 1 : 0);
  turns = shared[SLOT.turns];
  if (stalled < ticksIn(500)) return;
  breakIn();
  // Native code, such as execSync, cannot be broken into.
  const isLate = (since, ms) => since > 0 && Math.min(stalled, now - since) > ticksIn(ms);
  if (isLate(interruptedAt, shared[SLOT.interrupts] > 1 ? 1000 : 10000)) kill("the run was interrupted");
  if (isLate(shared[SLOT.due], 10000)) kill("a step ran past its time-out");
}

function untilInterrupt(work) {
  globalThis.work = work;
  try {
    runInThisContext("work()", { breakOnSigint: true });
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
  }
  // Within a second, it is the same Ctrl-C again, passed on by npm or by the run that started this process.
  if (interruptedAt === undefined || shared[SLOT.ticks] - interruptedAt > ticksIn(1000)) shared[SLOT.interrupts]++;
  interruptedAt ??= shared[SLOT.ticks] + 1;
  parentPort.postMessage("SIGINT");
}

// The outer script holds the signal between two inner ones, when it would otherwise end the process.
for (;;) untilInterrupt(() => { for (;;) untilInterrupt(() => { for (;;) tick(); }); });
`;
