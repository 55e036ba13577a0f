import type { Channel } from "./connect/channel.js";

/** A Spark that sessions are opened on. */
export interface Site {
  readonly channel: Channel;
  /** A cluster, with real tables and files, and not the local Spark. */
  readonly shared: boolean;
  /** Why the local Spark has no Delta Lake, if it has none. */
  readonly deltaMissing?: string | undefined;
  /** Keeps the server from stopping as idle, until the function returned is called. */
  hold(): () => void;
}
