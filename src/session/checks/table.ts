import type { SqlSource } from "../../sql/source.js";
import { type CompareOptions, compareSchema, compareTables } from "../../table/compare.js";
import { counted } from "../../table/diff/text.js";
import { foldName, type Heading, readHeadings } from "../../table/heading.js";
import { parseTableSchema } from "../../table/parse-type.js";
import { quoteName } from "../../table/types.js";
import type { WrittenTable } from "../../table/written.js";
import { pullRows } from "../snapshot.js";
import { requireArrayOrder, requireRowOrder } from "./order.js";
import { failWithRows } from "./sample.js";
import { CheckFailed, columnsOf, failOn, type Subject } from "./subject.js";

export type TableOptions = Omit<CompareOptions, "zone">;

const TOO_BIG = 'narrow it with a query, or use "equals", "has N rows" or "every row … satisfies", which have no limit';

/** A subject's rows, if the engine vouches for all that is judged of them. With no headings, every column is judged. */
export async function rowsToJudge(subject: Subject, headings: readonly Heading[] | undefined, options: TableOptions) {
  const { connection, name } = subject;
  const actual = await pullRows(connection, await subject.frame(headings), name, TOO_BIG);
  const listed = new Set((headings ?? actual.columns).map((heading) => foldName(heading.name)));
  for (const free of options.anyOrder ?? []) listed.delete(foldName(free));
  requireArrayOrder(name, actual, (column) => listed.has(foldName(column)));
  if (options.inOrder) requireRowOrder(name, actual);
  return actual;
}

export async function checkTable(subject: Subject, written: WrittenTable, options: TableOptions): Promise<void> {
  const actual = await rowsToJudge(subject, readHeadings(written), options);
  failOn(compareTables(subject.name, actual, written, { ...options, zone: await subject.connection.zone() }));
}

export async function checkValue(subject: Subject, cell: SqlSource): Promise<void> {
  const { connection, name } = subject;
  const actual = await pullRows(connection, await subject.frame(), name, "it should be one value");
  const [column, second] = actual.columns;
  if (column === undefined || second !== undefined || actual.rowCount !== 1) {
    const shape = `${counted(actual.rowCount, "row")} of ${counted(actual.columns.length, "column")}`;
    return failWithRows(connection, `${name} should be one value, but it has ${shape}`, actual);
  }
  const written = { rows: [[quoteName(column.name)], [cell.text]], where: () => `${cell.file}:${cell.firstLine}` };
  return checkTable(subject, written, { mode: "is" });
}

export async function checkSchema(subject: Subject, ddl: string): Promise<void> {
  const columns = await columnsOf(subject.connection, await subject.frame(parseTableSchema(ddl)));
  const difference = compareSchema(subject.name, columns, ddl);
  if (difference !== undefined) throw new CheckFailed(difference);
}
