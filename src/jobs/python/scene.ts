import { watcherOf } from "../../connect/open-results.js";
import type { Connection } from "../../session/connection.js";
import { type DataFrame, loadRows } from "../../session/data-frame.js";
import { subquery } from "../../session/query.js";
import { countQuery, isWhole } from "../../session/snapshot.js";
import { runningStreams } from "../../session/streams.js";
import { parseName, sqlName } from "../../sql/names.js";
import { tableKey } from "../../table/declaration.js";
import { type Job, nameOf } from "../job.js";
import { notice } from "../notices.js";
import type { Finished } from "./messages.js";

/** Puts the result so far in a view, and gives its name. */
export async function resultView(connection: Connection, result: DataFrame): Promise<string> {
  const stream = runningStreams.get(connection)?.streamBehind(result);
  const query = await connection.judge(async () => {
    if (stream) return stream.toQuery(connection);
    const rows = result.snapshot;
    // The frame's own copy of its rows would be lost if the job started again on Spark.
    const isPlain = rows && isWhole(rows) && !rows.doubt && !rows.arrayOrderUnknown?.length;
    return isPlain ? loadRows(connection, rows) : result.toQuery(connection);
  });
  const name = connection.privateName();
  // Rows that came in an open order must not seem to have one now.
  const hint = result.snapshot?.rowOrderUnknown ? "/*+ REPARTITION(1) */ " : "";
  await connection.load([name], { ...query, text: `SELECT ${hint}* FROM ${subquery(query)}` });
  return name;
}

const partsOf = (name: string): readonly string[] => (/^\w+(\.\w+){1,2}$/.test(name) ? parseName(name) : [name]);

/** A declared table that nothing has given or written only holds the place. */
async function isVacant(connection: Connection, parts: readonly string[], { scene }: Job): Promise<boolean> {
  const name = sqlName(parts);
  return (
    scene?.isOnlyDeclared(name) === true && (await countQuery(connection, { text: `SELECT * FROM ${name}` })) === 0
  );
}

/** Makes a table of a frame that a job returned by name, unless another table has that name. */
async function makeTable(connection: Connection, name: string, view: string, job: Job): Promise<void> {
  const parts = partsOf(name);
  const key = tableKey(parts);
  const isThere = (await connection.tableNames()).some((table) => tableKey(table) === key);
  // What an earlier run returned must not be taken for this one's work.
  if (isThere && !job.scene?.returnedTables.has(key) && !(await isVacant(connection, parts, job)))
    return notice(
      `warning: ${nameOf(job)} returned a frame called "${name}", but the table of that name stays as it was`,
    );
  watcherOf(connection)?.onView?.(name);
  await connection.load(parts, { text: `SELECT * FROM ${view}` });
  job.scene?.returnedTables.add(key);
}

/** Takes what came back in place of a result. */
export async function takeReturned(connection: Connection, { returned, tables = {} }: Finished, job: Job) {
  if (job.scene) job.scene.remarks.returned = returned && `${nameOf(job)} gave ${returned}`;
  for (const [name, view] of Object.entries(tables)) await makeTable(connection, name, view, job);
}
