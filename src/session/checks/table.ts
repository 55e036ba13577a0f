import type { QueryResult } from "../../engine/engine.js";
import { SparkinError } from "../../errors.js";
import type { SqlSource } from "../../sql/source.js";
import { alignColumns } from "../../table/columns.js";
import { type CompareOptions, compareSchema, compareTables } from "../../table/compare.js";
import { counted } from "../../table/diff/text.js";
import { foldName, type Heading, readHeadings } from "../../table/heading.js";
import type { WrittenTable } from "../../table/written.js";
import { quoteName } from "../../types/data-types.js";
import { parseTableSchema } from "../../types/parse-type.js";
import type { Table } from "../../types/values.js";
import { pullRows, requireNoDoubt } from "../snapshot.js";
import { checkNotNull } from "./not-null.js";
import { requireArrayOrder, requireRowOrder } from "./order.js";
import { failWithRows } from "./sample.js";
import { CheckFailed, columnsOf, failOn, type Subject } from "./subject.js";

export type TableOptions = Omit<CompareOptions, "zone">;

const TOO_BIG = 'narrow it with a query, or use "equals", "has N rows" or "every row … satisfies", which have no limit';

/** A subject's rows, if the engine vouches for all that is judged of them. With no headings, every column is judged. */
export async function rowsToJudge(subject: Subject, headings: readonly Heading[] | undefined, options: TableOptions) {
  const { connection, name } = subject;
  const frame = await subject.frame(headings);
  const pulled = await pullRows(connection, frame, name, TOO_BIG, { allowDoubt: true });
  // Where the columns differ, the comparison says so.
  const read = headings ? alignColumns(name, pulled.columns, headings, "is") : [...pulled.columns.keys()];
  if (typeof read === "string") return { ...pulled, doubt: undefined };
  // Two values that are both within the tolerance of a third may be twice that far apart.
  const actual = { ...pulled, ...pulled.doubt?.settle(read, 2 * Number(options.within ?? 0)) };
  if (headings) await checkNotNull(subject, frame, headings);
  const listed = new Set((headings ?? actual.columns).map((heading) => foldName(heading.name)));
  for (const free of options.anyOrder ?? []) listed.delete(foldName(free));
  requireArrayOrder(name, actual, (column) => listed.has(foldName(column)));
  if (options.inOrder) requireRowOrder(name, actual);
  return actual;
}

/** Why the rows fail a check, if they do. It refuses if other rows that Spark could give would get the other verdict. */
export function judged<Failure>(
  actual: QueryResult,
  judge: (table: Table) => Failure | undefined,
): Failure | undefined {
  const failure = judge(actual);
  const passes = (rows: Table["rows"]): boolean => judge({ columns: actual.columns, rows }) === undefined;
  if (actual.doubt?.alternatives.some((rows) => passes(rows) !== (failure === undefined))) requireNoDoubt(actual);
  return failure;
}

export async function checkTable(subject: Subject, written: WrittenTable, options: TableOptions): Promise<void> {
  const headings = readHeadings(written);
  if (options.mode === "contains" && written.rows.length < 2) {
    throw new SparkinError(
      `${written.where(0)}: "contains" needs a row under the heading, or it could not fail. For the columns alone, use "has the schema"`,
    );
  }
  const actual = await rowsToJudge(subject, headings, options);
  const zone = await subject.connection.zone();
  failOn(judged(actual, (table) => compareTables(subject.name, table, written, { ...options, zone })));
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
  const stated = parseTableSchema(ddl);
  const frame = await subject.frame(stated);
  const difference = compareSchema(subject.name, await columnsOf(subject.connection, frame), ddl);
  if (difference !== undefined) throw new CheckFailed(difference);
  await checkNotNull(subject, frame, stated);
}
