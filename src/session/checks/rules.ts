import { SparkinError } from "../../errors.js";
import { parseNameList } from "../../sql/names.js";
import type { SqlSource } from "../../sql/source.js";
import { tokenize } from "../../sql/tokens.js";
import { findColumn } from "../../table/compare.js";
import { counted } from "../../table/diff/text.js";
import { BIGINT, type Field, quoteName } from "../../types/data-types.js";
import type { DataFrame } from "../data-frame.js";
import { around, subquery } from "../query.js";
import { NO_BINDINGS, prepare } from "../script.js";
import { groupable } from "./groupable.js";
import { failWithRows, ROWS_SHOWN } from "./sample.js";
import { columnsOf, countOf, type Subject, select } from "./subject.js";

/** Names with commas between. Inside a step's quotes, a name with spaces needs no backticks. */
export const columnList = (text: string): string[] =>
  text.includes("`") ? parseNameList(text) : text.split(",").map((name) => name.trim());

async function listedColumns({ connection, name }: Subject, frame: DataFrame, list: string): Promise<Field[]> {
  const columns = await columnsOf(connection, frame);
  return columnList(list).flatMap((listed) => columns[findColumn(name, columns, listed)] ?? []);
}

export async function checkCount(subject: Subject, expected: number): Promise<void> {
  const { connection, name } = subject;
  const frame = await subject.frame();
  const count = await countOf(connection, frame);
  if (count === expected) return;
  const sample = frame.snapshot ?? (await connection.rows(await frame.toQuery(connection), ROWS_SHOWN));
  const wanted = expected === 0 ? "be empty" : `have ${counted(expected, "row")}`;
  return failWithRows(connection, `${name} should ${wanted}, but it has ${counted(count, "row")}`, sample);
}

export async function checkNoDuplicate(subject: Subject, list: string): Promise<void> {
  const { connection, name } = subject;
  const frame = await subject.frame();
  const columns = await listedColumns(subject, frame, list);
  const keys = columns.map((column, index) => `${groupable(quoteName(column.name), column.type)} AS k${index}`);
  const names = columns.map((_, index) => `k${index}`).join(", ");
  const keyed = await select(connection, frame, keys.join(", "));
  const text = `SELECT ${names}, count(*) AS n FROM ${subquery(keyed)} GROUP BY ${names} HAVING count(*) > 1 ORDER BY n DESC, ${names}`;
  const repeated = await connection.rows(around({ text }, keyed), ROWS_SHOWN);
  if (repeated.rowCount === 0) return;
  const cause = `${name} has ${counted(repeated.rowCount, "repeated value")} of "${list}"`;
  return failWithRows(connection, cause, { ...repeated, columns: [...columns, { name: "(rows)", type: BIGINT }] });
}

export async function checkNoNull(subject: Subject, list: string): Promise<void> {
  const { connection, name } = subject;
  const frame = await subject.frame();
  const nulls = (await listedColumns(subject, frame, list)).map((column) => `${quoteName(column.name)} IS NULL`);
  const broken = await connection.rows(await select(connection, frame, "*", `WHERE ${nulls.join(" OR ")}`), ROWS_SHOWN);
  if (broken.rowCount > 0)
    await failWithRows(connection, `${name} has a null "${list}" in ${counted(broken.rowCount, "row")}`, broken);
}

/** A stray bracket would close ours, and the check would then mean something else. */
function isBalanced(text: string): boolean {
  let depth = 0;
  return tokenize(text).every(({ key }) => {
    depth += Number(key === "(") - Number(key === ")");
    return depth >= 0;
  });
}

export async function checkEveryRow(subject: Subject, source: SqlSource): Promise<void> {
  const { connection, name } = subject;
  const [rule, second] = prepare(connection, source, NO_BINDINGS);
  if (rule === undefined || second !== undefined || !isBalanced(rule.text)) {
    throw new SparkinError(`"${source.text}" is not one SQL condition`);
  }
  const query = await select(connection, await subject.frame(), "*", `WHERE ${subquery(rule)} IS NOT TRUE`);
  const broken = await connection.rows(
    around({ text: query.text, place: (span) => (span && query.place?.(span)) ?? rule.place?.(undefined) }, rule),
    ROWS_SHOWN,
  );
  if (broken.rowCount === 0) return;
  return failWithRows(
    connection,
    `"${source.text}" is false or null for ${counted(broken.rowCount, "row")} of ${name}`,
    broken,
  );
}
