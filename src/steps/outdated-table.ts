import { SparkinError } from "../errors.js";
import type { RevisedRow } from "../table/diff/revise.js";

/** Under `--update`, a step whose table can be put right. It fails as it would have, but the steps after it still run. */
export class OutdatedTable extends SparkinError {}

/** The media type of an attachment that holds a `Proposal`. */
export const PROPOSAL = "application/x.sparkin.update+json";

/** The table that a step should have, heading first, or why there is none to write. */
export type Proposal =
  { readonly rows: readonly RevisedRow[]; readonly inOrder: boolean } | { readonly declined: string };
