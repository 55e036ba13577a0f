const LOOK_EVERY_MS = 250;

/** Each is called while an engine holds the event loop, when no timer or signal can fire. One that throws stops the work. */
export const overseers = new Set<() => void>();

/** Gives what to call at each turn of a loop that may be long. */
export function longWork(): () => void {
  let last = performance.now();
  return () => {
    const now = performance.now();
    if (now - last < LOOK_EVERY_MS) return;
    last = now;
    for (const oversee of overseers) oversee();
  };
}
