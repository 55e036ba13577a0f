import type { Statement } from "../../../logical/commands.js";
import type { Connection } from "../../../session/connection.js";
import type { StepText } from "../../scenarios/feature-text.js";

/** What `sparkin new` needs of each kind of job. */
export interface JobReader {
  readonly code: string;
  /** The Given steps that it needs besides its tables. */
  readonly settings: readonly StepText[];
  /** The When step, without `with:`. */
  readonly step: string;
  /** Its statements. Code that builds them shows only those that it got to in the last run. */
  statements(): Promise<readonly Statement[]>;
  /** Is given the session of each run, before its first step. */
  watch?(connection: Connection): void;
  /** Rises with how far the last run got. */
  progress?(): number;
  /** Learns what it can from an error that no statement shows the cause of. */
  learnFrom?(error: Error): void;
}
