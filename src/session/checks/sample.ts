import type { QueryResult } from "../../engine/engine.js";
import { renderTable } from "../../table/compare.js";
import type { Connection } from "../connection.js";
import { CheckFailed } from "./subject.js";

/** How many of the rows at fault a message shows. */
export const ROWS_SHOWN = 10;

export async function failWithRows(connection: Connection, cause: string, result: QueryResult): Promise<never> {
  if (result.rows.length === 0) throw new CheckFailed(cause);
  const rows = renderTable(result, await connection.zone(), {
    maxRows: ROWS_SHOWN,
    rowCount: result.rowCount,
    width: 76,
  });
  throw new CheckFailed(`${cause}\n\n${rows.replace(/^(?=.)/gm, "    ")}`);
}
