import type { Tagged } from "./values.js";

// What sparkin and python/sparkin_job say to each other.

export interface JobRequest {
  /** Also marks the end of the job's output. */
  readonly id: string;
  readonly url: string;
  readonly path: string;
  readonly label: string;
  readonly entry: string | null;
  readonly parameters: readonly { name: string; text: string; value: Tagged }[];
  readonly tables: readonly { name: string; parts: readonly string[] }[];
  readonly hiddenNames: boolean;
  readonly folder: string | null;
  readonly resultView: string;
  /** As `TZ` spells it. */
  readonly zone: string;
  /** The fixed clock, in microseconds. */
  readonly now: string | null;
  readonly onCluster: boolean;
  readonly realWrites: boolean;
  /** The file in which to leave what coverage.py measured, and the folder to install that in if need be. */
  readonly coverage: { readonly reading: string; readonly cache: string } | null;
}

export const PYTHON_READING_SUFFIX = ".python.json";

export type WriteVerb =
  "create" | "createIfNew" | "replace" | "replaceOld" | "append" | "overwrite" | "change" | "globalView";

type Literals = Readonly<Record<string, string>>;

/** How to spell something that is only read. */
export type ReadQuestion =
  | { readonly kind: "table"; readonly name: string }
  | { readonly kind: "source"; readonly paths: readonly string[]; readonly filter: string | null }
  | { readonly kind: "bind"; readonly sql: string; readonly named: Literals; readonly positional: readonly string[] }
  | { readonly kind: "query"; readonly sql: string; readonly references: readonly string[] }
  | { readonly kind: "expression"; readonly sql: string; readonly named: boolean };

/** Leave to send a command. After `send`, Python reports the outcome, and gets a last answer. */
export type ChangeQuestion =
  | { readonly kind: "statement"; readonly sql: string; readonly references: readonly string[] }
  | { readonly kind: "write"; readonly verb: WriteVerb; readonly name: string; readonly clauses: string }
  | { readonly kind: "files"; readonly format: string; readonly path: string | null; readonly header: string | null }
  | { readonly kind: "unseen"; readonly what: string };

export interface Spelling {
  readonly sql?: string;
  readonly name?: string;
  readonly alias?: readonly string[];
  readonly format?: string;
}

export type Answer =
  | ({ readonly kind: "send" } & Spelling)
  | { readonly kind: "done" | "failed" }
  /** `invalid` is an error of Spark's, raised while sparkin was looking at the statement. */
  | { readonly kind: "refused" | "invalid"; readonly message: string };

export interface Failure {
  /** Only `job` is an error that the job would raise anywhere. */
  readonly kind: "job" | "refused" | "lost";
  readonly message: string;
  readonly traceback: string;
}

export interface Finished {
  readonly kind: "finished";
  readonly hasResult: boolean;
  /** What the job ended with. */
  readonly error: (Failure & { /** All of it, as Python prints it. */ readonly trace: string }) | null;
  /** What must fail the step, even if the job caught it. */
  readonly fault: Failure | null;
  readonly sparkErrors: readonly string[];
}

export type FromPython =
  | ReadQuestion
  | ChangeQuestion
  | Finished
  | { readonly kind: "ready" | "sent" }
  | { readonly kind: "changed"; readonly what: string }
  | { readonly kind: "failed" | "unusable"; readonly message: string };
