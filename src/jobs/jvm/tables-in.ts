import { join } from "node:path";
import { needsColumnMapping } from "../../engine/delta-names.js";
import { NeedsSpark, SparkError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { enginePath } from "../../session/read-files.js";
import { sqlName } from "../../sql/names.js";
import { type Field, quoteName, typeText } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import type { SessionState, TableState } from "./session-state.js";

/** The SQL that makes the scenario's tables in a classic session. */
export interface Statements {
  /** For the job's first context. Later ones keep its catalog. */
  readonly tableStatements: string[];
  /** For each context. */
  readonly sessionStatements: string[];
}

const CREATE_SCHEMA = /^\s*CREATE\s+(?:SCHEMA|DATABASE)\s+(?:IF\s+NOT\s+EXISTS\s+)?(\w+(?:\.\w+)?)\b/i;

const declared = (columns: readonly Field[]): string =>
  columns
    .map(({ name, type, notNull }) => `${quoteName(name)} ${typeText(type)}${notNull ? " NOT NULL" : ""}`)
    .join(", ");

/** Both sessions can work on its own files, so that its name and its path stay one table. */
export const isShared = ({
  location,
  format,
  partitionedBy,
}: Pick<TableState, "location" | "format" | "partitionedBy">): boolean =>
  location !== undefined && (format === "delta" || (format === "parquet" && !partitionedBy?.length));

export const partitioning = (columns: readonly string[] = []): string =>
  columns.length === 0 ? "" : `PARTITIONED BY (${columns.map(quoteName).join(", ")})`;

/** Only Delta Lake holds a write to NOT NULL. */
async function columnsOf(connection: Connection, { parts, format }: TableState): Promise<Field[]> {
  const text = `SELECT * FROM ${sqlName(parts)} LIMIT 0`;
  const { columns } = await connection.rows({ text });
  const { nullability } =
    (format === "delta" &&
      (await connection.measure(text, { withNullability: true }).catch((error) => {
        if (!(error instanceof NeedsSpark)) throw error;
      }))) ||
    {};
  return columns.map(({ name, type }, at) => ({ name, type, notNull: nullability?.[at]?.nullable === false }));
}

function storing(table: TableState, columns: readonly Field[], rows: string): string[] {
  const { parts, format = "parquet", partitionedBy, properties = [] } = table;
  const name = sqlName(parts);
  const isOdd = format === "delta" && needsColumnMapping(columns);
  const isConstraint = ([key]: readonly string[]) => key?.startsWith("delta.constraints.");
  const pairs = [
    ...properties.filter((pair) => !isConstraint(pair)),
    ...(isOdd ? [["delta.columnMapping.mode", "name"]] : []),
  ];
  const listed =
    pairs.length === 0 ? "" : `TBLPROPERTIES (${pairs.map((pair) => pair.map(stringLiteral).join(" = ")).join(", ")})`;
  const clauses = `USING ${format === "delta" ? "delta" : "parquet"} ${partitioning(partitionedBy)} ${listed}`;
  const made = columns.some(({ notNull }) => notNull)
    ? [`CREATE TABLE ${name} (${declared(columns)}) ${clauses}`, `INSERT INTO ${name} ${rows}`]
    : [`CREATE TABLE ${name} ${clauses} AS ${rows}`];
  const constraints = properties
    .filter(isConstraint)
    .map(
      ([key, check]) => `ALTER TABLE ${name} ADD CONSTRAINT ${quoteName(key.split(".").at(-1) ?? "")} CHECK (${check})`,
    );
  return [...made, ...constraints];
}

/** Has the scenario's engine write each table as Parquet, so that the job meets a table on disk. */
export async function giveTables(connection: Connection, state: SessionState, folder: string): Promise<Statements> {
  const use = sqlName(state.namespace).toLowerCase() === "`spark_catalog`.`default`" ? [] : state.namespace;
  const entering = use.length === 0 ? [] : [`CREATE SCHEMA IF NOT EXISTS ${sqlName(use)}`, `USE ${sqlName(use)}`];
  const schemas = [...connection.definitions].flatMap((text) => CREATE_SCHEMA.exec(text)?.[1] ?? []);
  const tableStatements = [...schemas.map((name) => `CREATE SCHEMA IF NOT EXISTS ${name}`), ...entering];
  const sessionStatements = [...entering];
  for (const [index, table] of state.tables.entries()) {
    const { parts, kind } = table;
    const path = enginePath(join(folder, `table-${index}`));
    const columns = await columnsOf(connection, table);
    if (isShared(table)) {
      const [listed, place] = [
        table.format === "delta" ? "" : `(${declared(columns)})`,
        stringLiteral(table.location ?? ""),
      ];
      tableStatements.push(`CREATE TABLE ${sqlName(parts)} ${listed} USING ${table.format} LOCATION ${place}`);
      continue;
    }
    // Parquet has no type for a column that is all null.
    const kept = columns.filter(({ type }) => type.kind !== "void");
    const select = `SELECT ${kept.map(({ name }) => quoteName(name)).join(", ") || "0"} FROM ${sqlName(parts)}`;
    try {
      await connection.write(
        { text: select },
        { format: "parquet", path, mode: "error", partitionBy: [], options: {} },
      );
    } catch (error) {
      // A view may fail on its rows and never be read. If the job does read it, it fails to find it.
      if (error instanceof SparkError && (kind === "view" || kind === "temporary")) continue;
      throw error;
    }
    // The job may make another file system its default.
    const url = `file:${path.replace(/^(?!\/)/, "/")}`;
    const items = columns.map(({ name, type }) => `${type.kind === "void" ? "NULL AS " : ""}${quoteName(name)}`);
    const rows = `SELECT ${items.join(", ")} FROM parquet.${quoteName(url)}`;
    const scope = parts[0] === "global_temp" ? "GLOBAL TEMPORARY" : "TEMPORARY";
    if (kind === "temporary") sessionStatements.push(`CREATE ${scope} VIEW ${sqlName(parts.slice(-1))} AS ${rows}`);
    else if (kind === "table") tableStatements.push(...storing(table, columns, rows));
    else if (kind === "view" || kept.length < columns.length)
      tableStatements.push(`CREATE VIEW ${sqlName(parts)} AS ${rows}`);
    else
      tableStatements.push(
        `CREATE TABLE ${sqlName(parts)} (${declared(columns)}) USING parquet LOCATION ${stringLiteral(url)}`,
      );
  }
  return { tableStatements, sessionStatements };
}
