import type { QueryResult } from "../../engine/engine.js";
import { pullRows } from "../../session/snapshot.js";
import type { Scenario } from "../../steps/scenario.js";
import { subjectOf } from "../../steps/subject.js";
import { cellText } from "../../table/cell-text.js";
import { counted } from "../../table/diff/text.js";
import { foldName } from "../../table/heading.js";
import { type Field, quoteName, quoteNameIfNeeded } from "../../types/data-types.js";
import type { Zone } from "../../types/zone.js";
import { isCertain } from "../scenarios/certainty.js";
import { expectedCells, quoted, type StepText } from "../scenarios/feature-text.js";
import type { Output } from "./sketch/statements.js";

/** The rows of one thing that the job left. */
export interface Outcome {
  /** As a step names it. */
  readonly subject: string;
  readonly table: QueryResult;
  readonly zone: Zone;
}

const MOST_LISTED = 30;

function wordsFor(output: Output): string {
  if (output.kind === "files") return `the ${output.format} files in ${quoted(output.path)}`;
  return `the table ${quoted(output.name.map(quoteNameIfNeeded).join("."))}`;
}

/** The result and all that was written. A job that has neither is there for its last view. */
export async function readOutcomes(scenario: Scenario, outputs: readonly Output[]): Promise<Outcome[]> {
  const { connection } = scenario.spark;
  const own = outputs.filter((output) => output.kind === "files" || !output.name[0]?.startsWith("__sparkin"));
  const checkable = own.filter((output) =>
    output.kind === "files" ? /^(csv|json|parquet|delta|text)$/.test(output.format) : output.kind === "table",
  );
  const subjects = [...(scenario.result ? ["the result"] : []), ...checkable.map(wordsFor)];
  const outcomes: Outcome[] = [];
  for (const subject of subjects.length > 0
    ? subjects
    : own
        .filter(({ kind }) => kind === "view")
        .slice(-1)
        .map(wordsFor)) {
    const frame = await subjectOf(scenario, subject).frame();
    const table = await pullRows(connection, frame, subject, "write this scenario by hand", { allowDoubt: true });
    outcomes.push({ subject, table, zone: await connection.zone() });
  }
  return outcomes;
}

/** From 0 for no rows at all, up to 1 where every column of every output shows a value. */
export function worthOf(outcomes: readonly Outcome[]): number {
  const shares = outcomes.map(({ table: { columns, rows } }) => {
    const filled = columns.filter((_, at) => rows.some((row) => row[at] !== null));
    return rows.length === 0 ? 0 : (1 + filled.length / columns.length) / 2;
  });
  return shares.reduce((sum, share) => sum + share, 0) / Math.max(1, shares.length);
}

/** The steps that check an outcome, by the columns that `again`, a second run, agrees on. */
export function checksOf({ subject, table, zone }: Outcome, again: Outcome | undefined) {
  const { columns, rows } = table;
  const [is, has, contains] = /files in/.test(subject) ? ["are", "have", "contain"] : ["is", "has", "contains"];
  const then = (text: string, cells?: string[][]): StepText => ({
    keyword: "Then",
    text: `${subject} ${text}`,
    table: cells,
  });
  if (rows.length === 0) return { steps: [then(`${is} empty`)], leftOut: [] };
  const textsOf = (from: QueryResult | undefined, at: number, { type }: Field): string =>
    JSON.stringify(from?.rows.map((row) => cellText(row[at] ?? null, type, zone)).sort());
  const kept: number[] = [];
  const unordered = new Set(table.arrayOrderUnknown);
  for (const [at, column] of columns.entries()) {
    const isUnique = columns.filter(({ name }) => foldName(name) === foldName(column.name)).length === 1;
    const isSteady = unordered.has(at) || textsOf(table, at, column) === textsOf(again?.table, at, column);
    if (isUnique && isSteady && isCertain(table, [...kept, at])) kept.push(at);
  }
  for (const at of table.doubt && kept.length > 0 ? (table.doubt.settle(kept).arrayOrderUnknown ?? []) : [])
    unordered.add(at);
  const leftOut = columns.filter((_, at) => !kept.includes(at)).map(({ name }) => name);
  const count = then(`${has} ${counted(rows.length, "row")}`);
  if (kept.length === 0) return { steps: [count], leftOut };

  const listed = {
    columns: kept.map((at) => columns[at] as Field),
    rows: rows.map((row) => kept.map((at) => row[at] ?? null)),
  };
  const cells = expectedCells(listed, zone);
  const free = kept.filter((at) => unordered.has(at)).map((at) => columns[at]?.name ?? "");
  const names = free.map(free.some((name) => /[,`]/.test(name)) ? quoteName : String).join(", ");
  const modifier = free.length > 0 ? `, with ${quoted(names)} in any order:` : ":";
  if (rows.length <= MOST_LISTED) return { steps: [then(is + modifier, cells)], leftOut };
  return { steps: [count, then(contains + modifier, cells.slice(0, 6))], leftOut };
}
