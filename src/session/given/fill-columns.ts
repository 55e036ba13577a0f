import { SparkError, SparkinError } from "../../errors.js";
import type { Declaration, DeclaredColumn, Filling } from "../../table/declaration.js";
import { type DataType, type Field, INT, quoteName, typeText } from "../../types/data-types.js";
import type { Row, Value } from "../../types/values.js";
import type { Connection } from "../connection.js";
import { loadRows } from "../data-frame.js";
import { subquery } from "../query.js";
import { NO_BINDINGS, prepare } from "../script.js";

export type TypedColumn = DeclaredColumn & { readonly type: DataType };

/** A row with a hole for each column that its step left out. */
export type OpenRow = (Value | undefined)[];

const ROW_NUMBER: Field = { name: "__sparkin_row", type: INT };

/** The engine works the value out, with the scenario's clock and time zone. */
async function evaluate(connection: Connection, text: string, where: string, column: string): Promise<readonly Row[]> {
  try {
    const [query = { text }] = prepare(connection, { text, file: where, firstLine: 1, indent: 0 }, NO_BINDINGS);
    return (await connection.rows({ text: query.text }, Infinity)).rows;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    throw new SparkinError(`${where}: the column "${column}" cannot be filled in: ${error.message}`);
  }
}

/** Goes on from the furthest value so far. */
function fillIdentity(
  rows: readonly OpenRow[],
  at: number,
  { start, step }: Filling & { kind: "identity" },
  type: DataType,
) {
  let next = start;
  for (const value of rows.map((row) => row[at])) {
    const isNumber = typeof value === "bigint" || typeof value === "number";
    if (isNumber && (BigInt(value) - next) * step >= 0n) next = BigInt(value) + step;
  }
  for (const row of rows.filter((each) => each[at] === undefined)) {
    row[at] = type.kind === "bigint" ? next : Number(next);
    next += step;
  }
}

/** Fills each hole with the column's default, its next identity, its generated value, or null. */
export async function fillColumns(
  connection: Connection,
  columns: readonly TypedColumn[],
  rows: readonly OpenRow[],
  { where }: Pick<Declaration, "where">,
): Promise<void> {
  const isGenerated = ([, { filling }]: [number, TypedColumn]): number => Number(filling?.kind === "generated");
  // A generated column reads the others, so it comes after them.
  for (const [at, { name, type, filling }] of [...columns.entries()].sort((a, b) => isGenerated(a) - isGenerated(b))) {
    const open = rows.filter((row) => row[at] === undefined);
    if (open.length === 0) continue;
    if (filling?.kind === "identity") {
      fillIdentity(rows, at, filling, type);
      continue;
    }
    const value = filling && `CAST((${filling.sql}\n) AS ${typeText(type)})`;
    if (filling?.kind === "generated") {
      const numbered = open.map((row, index) => [...row.map((cell) => cell ?? null), index]);
      const from = subquery(await loadRows(connection, { columns: [...columns, ROW_NUMBER], rows: numbered }));
      const text = `SELECT ${quoteName(ROW_NUMBER.name)}, ${value} FROM ${from}`;
      for (const [index, found] of await evaluate(connection, text, where, name))
        (open[index as number] ?? [])[at] = found;
    } else {
      const [[found = null] = []] = value ? await evaluate(connection, `SELECT ${value}`, where, name) : [];
      for (const row of open) row[at] = found;
    }
  }
}
