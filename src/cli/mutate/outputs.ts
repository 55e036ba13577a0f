import { existsSync } from "node:fs";
import { relative, sep } from "node:path";
import type { QueryResult } from "../../engine/engine.js";
import { SparkinError } from "../../errors.js";
import { isPrivateName, lastPart } from "../../sql/names.js";
import { declarationOf, isStoredGiven } from "../../steps/given-tables.js";
import { runGuarded } from "../../steps/run-step.js";
import type { Scenario } from "../../steps/scenario.js";
import { SUBJECT, subjectOf } from "../../steps/subject.js";
import { walk } from "../../table/fixture/part-files.js";
import { foldName } from "../../table/heading.js";
import { quoteNameIfNeeded } from "../../types/data-types.js";
import type { Table } from "../../types/values.js";
import { isCertain } from "../scenarios/certainty.js";
import { mentionsOf } from "../scenarios/constants.js";
import { quoted } from "../scenarios/feature-text.js";

/** The rows of something that a step can check, in only the columns that the engine vouches for. */
export interface Output extends Table {
  /** As a step names it: `the table "totals"`. */
  readonly subject: string;
  /** The columns whose arrays Spark may give in another order. */
  readonly anyOrder: readonly string[];
}

export const RESULT = "the result";
const MOST_ROWS = 2000;
const SUBJECTS = new RegExp(SUBJECT.replaceAll(" ", " +"), "g");
const PART_FILE = /^(.+?)(?:\/[^/]+=[^/]*)*\/part-[^/]*\.(csv|json|parquet)$/;

export const subjectsIn = (step: string): string[] => step.match(SUBJECTS) ?? [];

/** A project may declare hundreds of tables, so one that is not given counts only if this code names it. */
export async function tableNamesOf(scenario: Scenario, code: string): Promise<string[]> {
  const names = await scenario.spark.connection.tableNames();
  return names.flatMap((parts) => {
    const name = parts.map(quoteNameIfNeeded).join(".");
    const isOnlyDeclared = declarationOf(scenario, name) && isStoredGiven(scenario, name) === undefined;
    return isPrivateName(name) || (isOnlyDeclared && mentionsOf(code, lastPart(parts)).length === 0) ? [] : name;
  });
}

export const tableSubject = (name: string): string => `the table ${quoted(name)}`;

/** The folders of the scenario's that hold a job's part files. */
export function fileSubjectsOf({ places: { scratch } }: Scenario): string[] {
  if (scratch === undefined || !existsSync(scratch)) return [];
  const subjects = [...walk(scratch)].flatMap(({ path }) => {
    const [, folder, format] = PART_FILE.exec(relative(scratch, path).replaceAll(sep, "/")) ?? [];
    return folder === undefined ? [] : `the ${format} files in ${quoted(folder)}`;
  });
  return [...new Set(subjects)];
}

function sureColumnsOf(subject: string, result: QueryResult): Output {
  const names = result.columns.map(({ name }) => foldName(name));
  // A table in a feature cannot tell two columns of one name apart.
  const isAlone = (at: number) => names.filter((name) => name === names[at]).length === 1;
  const sure = [...names.keys()].filter((at) => isAlone(at) && isCertain(result, [at]));
  const { arrayOrderUnknown = [] } = { ...result, ...result.doubt?.settle(sure) };
  return {
    subject,
    columns: sure.flatMap((at) => result.columns[at] ?? []),
    rows: result.rows.map((row) => sure.map((at) => row[at] ?? null)),
    anyOrder: arrayOrderUnknown.filter((at) => sure.includes(at)).flatMap((at) => result.columns[at]?.name ?? []),
  };
}

/** Does some reading between steps. Undefined if that fails, which is no fault of the scenario's and moves nothing. */
export async function aside<T>(scenario: Scenario, read: () => Promise<T>): Promise<T | undefined> {
  const { connection } = scenario.spark;
  const { onError, auto } = connection;
  const stays = auto?.staysEmbedded ?? false;
  connection.onError = undefined;
  if (auto) auto.staysEmbedded = true;
  try {
    return await runGuarded(scenario, scenario.timeoutMs, read);
  } catch (error) {
    if (error instanceof SparkinError) return undefined;
    throw error;
  } finally {
    connection.onError = onError;
    if (auto) auto.staysEmbedded = stays;
  }
}

/** Undefined if it is not there, is too big, or has rows that Spark might not. */
export function readOutput(scenario: Scenario, subject: string): Promise<Output | undefined> {
  const { connection } = scenario.spark;
  return aside(scenario, async () => {
    const frame = await subjectOf(scenario, subject).frame();
    const result =
      frame.snapshot ?? (await connection.rows(await frame.toQuery(connection), MOST_ROWS, { allowDoubt: true }));
    return result.rowCount > MOST_ROWS ? undefined : sureColumnsOf(subject, result);
  });
}
