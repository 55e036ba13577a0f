import { SparkError, SparkinError } from "../../errors.js";
import { parseExpression } from "../parse.js";
import type { Cursor } from "./cursor.js";

/** The text of an expression, unless it surely does not parse. */
export function checkedSql(cursor: Cursor, written: ReturnType<Cursor["textOf"]>): string {
  try {
    parseExpression(written.text);
  } catch (error) {
    // Where only Spark can tell, it is asked once a row needs the value.
    if (error instanceof SparkError) cursor.fail(error.message, written);
    if (!(error instanceof SparkinError)) throw error;
  }
  return written.text;
}

export const bracketedSql = (cursor: Cursor): string =>
  checkedSql(
    cursor,
    cursor.textOf(() => cursor.skip()),
  );
