import type { Envelope } from "./run-observer.js";

/** What cucumber-js gives a formatter. */
export interface FormatterContext {
  on(event: "message", listener: (envelope: Envelope) => void): void;
  write(text: string): void;
}

export interface Formatter {
  readonly type: "formatter";
  /** The function that it returns is called when the run is over. */
  formatter(context: FormatterContext): (() => Promise<void>) | undefined;
}
