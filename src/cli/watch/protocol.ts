/** Marks the process that does the watching. */
export const WATCHER_VARIABLE = "SPARKIN_WATCHER";

/** The exit code with which it asks to be started again. */
export const RESTART = 75;
