import { basename } from "node:path";
import { SparkinError } from "../errors.js";
import { CheckFailed, type Subject } from "../session/checks/subject.js";
import { judged, rowsToJudge, type TableOptions } from "../session/checks/table.js";
import { requireNoDoubt } from "../session/snapshot.js";
import { alignColumns } from "../table/columns.js";
import { type CompareOptions, compareTables } from "../table/compare.js";
import { type RevisedRow, reviseTable } from "../table/diff/revise.js";
import { foldName, headingText, readHeadings } from "../table/heading.js";
import { escapeCell, parsePipeTable, type WrittenTable } from "../table/written.js";
import type { Field } from "../types/data-types.js";
import type { Table } from "../types/values.js";
import { OutdatedTable, PROPOSAL, type Proposal } from "./outdated-table.js";
import type { Scenario } from "./scenario.js";

/** Nobody reviews more than this. */
const MAX_NEW_ROWS = 1000;

/** Checks a step's table. If that is wrong or left out, it attaches the right one, or the reason why it will not. */
export async function checkOrPropose(scenario: Scenario, subject: Subject, given: TableOptions): Promise<void> {
  const written = scenario.text.hasArgument ? scenario.text.table() : undefined;
  const actual = await rowsToJudge(subject, written && readHeadings(written), given);
  const options = { ...given, zone: await subject.connection.zone() };
  const failure = written
    ? judged(actual, (table) => failureOf(subject.name, table, written, options))
    : new CheckFailed("the step has no table");
  if (failure === undefined) return;
  // A value that only the tolerance let through is not one to write down.
  if (given.within !== undefined) requireNoDoubt(actual);

  const rows = propose(actual, written, options, basename(scenario.places.scratch ?? ""));
  const proposal: Proposal = typeof rows === "string" ? { declined: rows } : { rows, inOrder: given.inOrder ?? false };
  scenario.attach(JSON.stringify(proposal), PROPOSAL);
  throw typeof rows === "string" ? failure : new OutdatedTable(failure.message, { cause: failure });
}

function failureOf(name: string, actual: Table, written: WrittenTable, options: CompareOptions) {
  try {
    const mismatch = compareTables(name, actual, written, options);
    return mismatch && new CheckFailed(mismatch.message, mismatch);
  } catch (error) {
    if (error instanceof SparkinError) return error;
    throw error;
  }
}

/** The rows to write, or the reason why there are none. */
function propose(actual: Table, written: WrittenTable | undefined, options: CompareOptions, folder: string) {
  if (options.mode === "contains") return '"contains" lists only some of the rows, and which ones is for you to say';
  const added = actual.rows.length - ((written?.rows.length ?? 1) - 1);
  if (added > MAX_NEW_ROWS) {
    return `it would grow by ${added} rows, and the limit is ${MAX_NEW_ROWS}. Keep them in a file, and use "equals"`;
  }
  const rows = written ? revise(actual, written, options) : fillIn(actual, options);
  if (typeof rows === "string") return rows;

  const lines = rows.map(({ from = -1, cells }) => {
    const texts = cells.map((cell, at) => cell ?? escapeCell(written?.rows[from]?.[at] ?? ""));
    return `| ${texts.join(" | ")} |`;
  });
  if (lines.some((line) => line.includes(folder)))
    return "a value holds the scenario's folder, which is new on each run";
  // Through UTF-8, as the file will be.
  const reread = parsePipeTable(lines.join("\n").toWellFormed(), (line) => `row ${line - 1}`);
  const failure = failureOf("the data", actual, reread, options);
  return failure === undefined ? rows : `the new table would not pass either: ${failure.message.split("\n")[0]}`;
}

function revise(actual: Table, written: WrittenTable, options: CompareOptions): RevisedRow[] | string {
  const indexes = alignColumns("", actual.columns, readHeadings(written), options.mode);
  if (typeof indexes === "string")
    return "the columns differ. Mend the heading, or delete the table to have it filled in";
  const columns = indexes.map((at) => actual.columns[at] as Field);
  return reviseTable(
    { columns, rows: actual.rows.map((row) => indexes.map((at) => row[at] ?? null)) },
    written,
    options,
  );
}

function fillIn(actual: Table, options: CompareOptions): RevisedRow[] | string {
  const names = actual.columns.map(({ name }) => name);
  if (names.length === 0) return "there are no columns to list";
  if (new Set(names.map(foldName)).size < names.length) return "two columns have one name. Give each its own with AS";
  const [, ...body] = reviseTable(actual, { rows: [names], where: () => "" }, options);
  return [{ cells: names.map(headingText) }, ...body];
}
