import { SparkinError } from "../../errors.js";
import { commonTablesIn } from "../../session/common-tables.js";
import type { Connection } from "../../session/connection.js";
import { applyChanges } from "./apply-changes.js";
import { asDeclared, checkNotNull, checkTypes } from "./declared-columns.js";
import { meetingAll } from "./expectations.js";
import type { FlowSettings } from "./flow-settings.js";
import { type DataSet, type Flow, type FlowRows, shown } from "./graph.js";
import { described, held, type Rows, unionByName } from "./rows.js";
import { checkStreams } from "./stream-checks.js";

type FlowOutput = Rows & Pick<FlowRows, "streams" | "streaming" | "changes">;

async function runFlow(connection: Connection, dataSet: DataSet, flow: Flow): Promise<FlowOutput> {
  const rules = [...new Set([...dataSet.expectations, ...flow.expectations])];
  const read = await flow.read(rules);
  checkStreams(connection, dataSet, flow, read);
  // Python's own SQL has been seen as it was sent, and comes here as the name of a view.
  await commonTablesIn.get(connection)?.note(read.query);
  const lazy = await described(connection, read.query);
  // Like any view, it need not work out the rows that its readers drop.
  const isLazy = dataSet.kind === "view" && rules.length + Object.keys(flow.settings).length === 0;
  const rows = await meetingAll(connection, flow.name, isLazy ? lazy : await held(connection, lazy), rules);
  return { ...rows, streams: read.streams, streaming: read.streaming, changes: read.changes };
}

/** Runs the flows into a data set. Only a view can be a stream itself. */
export async function rowsOf(connection: Connection, dataSet: DataSet, flows: readonly Flow[], settings: FlowSettings) {
  const [where, name] = [dataSet.where, shown(dataSet.name)];
  const outputs: FlowOutput[] = [];
  for (const flow of flows)
    outputs.push(
      await settings.during({ ...dataSet.settings, ...flow.settings }, () => runFlow(connection, dataSet, flow)),
    );
  const [first] = outputs;
  if (first === undefined)
    throw new SparkinError(`${where}: ${name} has no query, and no flow writes to it: add one, or give it as a table`);
  const { changes } = first;
  if (outputs.some((output) => output.changes?.type !== changes?.type))
    throw new SparkinError(
      `${where}: ${name} has flows of AUTO CDC beside others, or of both types: give each kind its own table`,
    );

  const all = await unionByName(connection, outputs);
  for (const output of outputs) checkTypes(connection, dataSet, output, all);
  const subject = `${where}: the changes to ${name}`;
  const declared = await asDeclared(
    connection,
    dataSet,
    changes ? await applyChanges({ connection, changes, subject }, all) : all,
  );
  const rows = declared === all ? all : await held(connection, declared);
  if (!changes) await checkNotNull(connection, dataSet, rows);
  const { streams, streaming } = first;
  return { query: rows.query, view: dataSet.kind === "view" ? { streams, streaming } : undefined };
}
