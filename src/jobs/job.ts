import { SparkinError } from "../errors.js";
import type { DataFrame } from "../session/data-frame.js";
import type { Parameter } from "../session/parameters.js";
import type { Session } from "../session/session.js";
import type { Slip } from "./slips.js";

/** What a job has to say of itself, for the messages of later steps. */
export interface Remarks {
  /** What was filled in for it that the scenario did not spell out, so that its failure may be no fault of its own. */
  guess?: string | undefined;
  /** What came back in place of a result. */
  returned?: string | undefined;
}

/** The scenario so far. */
export interface Scene {
  readonly result: DataFrame | undefined;
  /** In the order given. */
  readonly givenTables: readonly string[];
  /** Whether the table was given as a stream. */
  readonly isStream: (name: string) => boolean;
  /** Whether the table is there only because a schema declares it. */
  readonly isOnlyDeclared: (name: string) => boolean;
  /** The tables that are frames which a job returned. */
  readonly returnedTables: Set<string>;
  readonly remarks: Remarks;
}

export interface Job {
  readonly path: string;
  /** The file as messages name it. */
  readonly label: string;
  /** The function to call: the `name` of `x.ts:name`, which may have dots in it. */
  readonly entry: string | undefined;
  /** The words of its command line, if the step gave one. */
  readonly arguments?: readonly string[];
  /** There is none under `sparkin run`. */
  readonly scene?: Scene;
  /** The file was written by the scenario, and goes when that ends. */
  readonly temporary: boolean;
}

export const nameOf = ({ label, entry }: Job): string => (entry === undefined ? label : `${label}:${entry}`);

/** Runs one kind of job, and gives its result if it has one. The frame may not have been evaluated yet. */
export type RunJob = (spark: Session, job: Job, parameters: readonly Parameter[]) => Promise<DataFrame | undefined>;

/** An error that the job's own code raised while it ran. Apart from Spark's, it is the only one that `it fails` takes. */
export class JobError extends SparkinError {
  constructor(
    message: string,
    /** The mistake in the code that caused it, if one did. */
    public slip: Slip | undefined,
  ) {
    super(message);
  }
}
