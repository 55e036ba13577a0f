import { readFileSync } from "node:fs";
import { SparkinError } from "../../errors.js";
import { readRows } from "../../protocol/arrow-read.js";
import { type Connection, ROW_LIMIT } from "../../session/connection.js";
import { DataFrame, loadRows, once, queryFrame } from "../../session/data-frame.js";
import { sqlName } from "../../sql/names.js";
import { arrayOf, type DataType, type Field, mapOf, structOf } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import { parseDataType } from "../../types/parse-type.js";
import type { Table } from "../../types/values.js";
import type { Change, FieldNode, RowsFile, TypeNode } from "./messages.js";
import type { SessionState, TableState } from "./session-state.js";
import { isShared, partitioning } from "./tables-in.js";

const fieldOf = ({ name, type }: FieldNode): Field => ({ name, type: typeOf(type) });

function typeOf(node: TypeNode): DataType {
  if (node.kind === "array") return arrayOf(typeOf(node.element));
  if (node.kind === "map") return mapOf(typeOf(node.key), typeOf(node.value));
  if (node.kind === "struct") return structOf(node.fields.map(fieldOf));
  return node.kind === "other"
    ? { kind: "other", name: node.name }
    : parseDataType(node.name.replace(/^(var)?char.*/, "string"));
}

export function tableIn({ file, columns: nodes }: RowsFile): Table {
  const columns = nodes.map(fieldOf);
  return { columns, rows: readRows(readFileSync(file), columns, Infinity) };
}

/** The rows as the job's Spark gave them, in its order. */
export async function resultIn(connection: Connection, file: RowsFile): Promise<DataFrame> {
  const table = tableIn(file);
  if (table.rows.length > ROW_LIMIT) return queryFrame(await loadRows(connection, table));
  return new DataFrame(
    once((target) => loadRows(target, table)),
    { ...table, rowCount: table.rows.length },
  );
}

/** `default.t` and `t` are one table, unless the scenario has gone to another schema. */
function findTable({ tables, namespace }: SessionState, { parts, isTemporary }: Change): TableState | undefined {
  const key = (name: readonly string[], home: readonly string[]) =>
    sqlName([...home.slice(0, Math.max(0, 3 - name.length)), ...name]).toLowerCase();
  const home = ["spark_catalog", "default"];
  const wanted = key(parts, home);
  return tables.find(
    (table) =>
      (table.kind === "temporary") === isTemporary && key(table.parts, isTemporary ? home : namespace) === wanted,
  );
}

async function applyToTable(connection: Connection, change: Change, before: TableState | undefined): Promise<void> {
  const { parts } = before ?? change;
  const name = sqlName(parts);
  const run = (text: string) => connection.run({ text });
  const drop = () => before && run(`DROP ${before.kind === "view" ? "VIEW" : "TABLE"} ${name}`);
  if (change.rows === undefined) return void (await drop());
  if (before?.kind === "given" && !change.isReplaced)
    throw new SparkinError(`${parts.join(".")} is a table to read. A job may write only to a stored table.`);
  if (!change.isReplaced) connection.paths.inPlace?.refuseWrite(parts);
  if (before && isShared(before) && !change.isReplaced) {
    // Delta Lake looks for new commits by itself.
    if (before.format !== "delta") await run(`REFRESH TABLE ${name}`);
    return;
  }
  const table = tableIn(change.rows);
  if (change.format === "view") return connection.load(parts, table);
  const { text: rows } = await loadRows(connection, table);
  if (before?.kind === "table" && !change.isReplaced && (await hasColumns(connection, name, table))) {
    // The table keeps what was declared of it. A dynamic overwrite would keep partitions too.
    if (before.partitionedBy?.length)
      await run(`${before.format === "delta" ? "DELETE FROM" : "TRUNCATE TABLE"} ${name}`);
    return void (await run(`INSERT OVERWRITE ${name} ${rows}`));
  }
  const isDelta = change.format?.toLowerCase() === "delta";
  const isAtPath = isDelta && change.location !== undefined;
  if (isDelta && !isAtPath && !change.partitionedBy?.length) return connection.load(parts, table, { stored: true });
  await drop();
  if (parts.length === 2) await run(`CREATE SCHEMA IF NOT EXISTS ${sqlName(parts.slice(0, 1))}`);
  if (isAtPath) {
    const place = connection.paths.forWriting(change.location.replace(/^file:/, ""));
    return void (await run(`CREATE TABLE ${name} USING delta LOCATION ${stringLiteral(place)}`));
  }
  await run(
    `CREATE TABLE ${name} USING ${isDelta ? "delta" : "parquet"} ${partitioning(change.partitionedBy)} AS ${rows}`,
  );
}

async function hasColumns(connection: Connection, name: string, table: Table): Promise<boolean> {
  const { columns } = await connection.rows({ text: `SELECT * FROM ${name} LIMIT 0` });
  const shape = (fields: readonly Field[]) => JSON.stringify(fields.map(({ name, type }) => [name, type]));
  return shape(columns) === shape(table.columns);
}

async function applyToView(connection: Connection, change: Change, state: SessionState): Promise<void> {
  const { parts, rows, failure } = change;
  if (rows !== undefined) return connection.load(parts, tableIn(rows), { temporary: true });
  if (findTable(state, change)) await connection.run({ text: `DROP VIEW ${sqlName(parts)}` });
  if (failure === undefined) return;
  const said = `the job's view ${parts.join(".")} cannot be read: ${failure}`;
  // A later step would take the table that the view hides for it.
  if (findTable(state, { ...change, isTemporary: false })) throw new SparkinError(said);
  connection.print(`sparkin: ${said}\n`);
}

/** Makes the job's changes in the scenario's own session. Views come last, since one may hide a table. */
export async function takeTables(connection: Connection, state: SessionState, changes: readonly Change[]) {
  for (const change of changes)
    if (!change.isTemporary) await applyToTable(connection, change, findTable(state, change));
  for (const change of changes) if (change.isTemporary) await applyToView(connection, change, state);
}
