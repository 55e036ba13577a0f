import { watcherOf } from "../../connect/open-results.js";
import type { Connection } from "../../session/connection.js";
import { type DataFrame, loadRows } from "../../session/data-frame.js";
import { subquery } from "../../session/query.js";
import { countQuery, isWhole } from "../../session/snapshot.js";
import { runningStreams } from "../../session/streams.js";
import { parseName, sqlName } from "../../sql/names.js";
import { tableKey } from "../../table/declaration.js";
import type { Job } from "../job.js";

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

/** Makes a table of each view that a job returned by name. Gives the names that another table had already. */
export async function makeTables(connection: Connection, views: Readonly<Record<string, string>>, job: Job) {
  const there = new Set((await connection.tableNames()).map(tableKey));
  const taken: string[] = [];
  for (const [name, view] of Object.entries(views)) {
    const key = tableKey(partsOf(name));
    // What an earlier run returned must not be taken for this one's work.
    if (there.has(key) && !job.scene?.returnedTables.has(key) && !(await isVacant(connection, partsOf(name), job))) {
      taken.push(name);
      continue;
    }
    watcherOf(connection)?.onView?.(name);
    await connection.load(partsOf(name), { text: `SELECT * FROM ${view}` });
    job.scene?.returnedTables.add(key);
  }
  return taken;
}
