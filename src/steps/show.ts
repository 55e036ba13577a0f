import type { Subject } from "../session/checks/subject.js";
import { ROW_LIMIT } from "../session/connection.js";
import { counted } from "../table/diff/text.js";
import { pipeLines, typedCells } from "../table/typed-cells.js";
import { SHOWN } from "./attachments.js";
import type { Scenario } from "./scenario.js";

const MOST_ROWS = 1000;

/** Prints the rows as a table that means the same when it is pasted into a feature, as given or as expected. */
export async function show(scenario: Scenario, { connection, name, frame }: Subject): Promise<void> {
  const shown = await frame();
  const kept = shown.snapshot && shown.snapshot.rowCount <= ROW_LIMIT ? shown.snapshot : undefined;
  const result = kept ?? (await connection.rows(await shown.toQuery(connection), MOST_ROWS, { allowDoubt: true }));
  const rows = result.rows.slice(0, MOST_ROWS);
  const lines = pipeLines(typedCells({ columns: result.columns, rows }, await connection.zone()));
  if (result.rowCount > rows.length) lines.push(`# and ${counted(result.rowCount - rows.length, "more row")}`);
  if (result.doubt) lines.push("# Spark is free to give other values for some of these");
  const body = lines.map((line) => `      ${line}`).join("\n");
  scenario.attach(`${name} has ${counted(result.rowCount, "row")}:\n${body}`, SHOWN);
}
