import { SparkinError } from "../errors.js";
import { readGivenTable } from "../table/given.js";
import { parsePipeTable } from "../table/written.js";
import { frameSubject } from "./checks/subject.js";
import { checkTable } from "./checks/table.js";
import { asFrame, DataFrame, loadRows, once } from "./data-frame.js";
import type { Session } from "./session.js";

/** The words of the steps: `is` by default. */
export interface AssertTableOptions {
  /** The table lists all the columns, in order and as they are spelt. */
  readonly exactly?: boolean;
  /** Other rows are allowed. */
  readonly contains?: boolean;
  readonly inOrder?: boolean;
  /** How far floats, doubles and decimals may differ. */
  readonly within?: number;
  /** The columns inside whose arrays order does not matter. */
  readonly anyOrder?: readonly string[];
}

const OPTIONS = ["exactly", "contains", "inOrder", "within", "anyOrder"];

/** A DataFrame of a table typed with pipes, read as a given table is. */
export function table(text: string): DataFrame {
  const written = parsePipeTable(text);
  return new DataFrame(
    once(async (connection) => loadRows(connection, readGivenTable(written, await connection.zone()))),
  );
}

/** Rejects with a diff unless the frame holds the rows of a table typed with pipes. */
export async function assertTable(
  spark: Session,
  frame: DataFrame,
  text: string,
  options: AssertTableOptions = {},
): Promise<void> {
  // A misspelt option would silently loosen the check.
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown !== undefined)
    throw new SparkinError(`assertTable has no option "${unknown}": it takes ${OPTIONS.join(", ")}`);
  const { exactly, contains, inOrder, within, anyOrder } = options;
  if (exactly && contains) throw new SparkinError("assertTable takes exactly or contains, not both");
  const subject = frameSubject(spark.connection, "the DataFrame", asFrame(frame, "the second argument of assertTable"));
  const mode = exactly ? "exactly" : contains ? "contains" : "is";
  const written = parsePipeTable(text);
  await spark.connection.judge(() =>
    checkTable(subject, written, { mode, inOrder, anyOrder, within: within?.toString() }),
  );
}
