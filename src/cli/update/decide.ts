import { NeedsSpark } from "../../errors.js";
import { Disagreement } from "../../session/both/disagreement.js";
import type { Section, WrittenStep } from "../../steps/scenario-text.js";
import type { RevisedRow } from "../../table/diff/revise.js";
import { escapeCell } from "../../table/written.js";
import { hasFailed, type StepRun } from "./step-runs.js";

/** For a step that failed in some of its runs: the rows to write under it, or the reason why there are none. */
export function decide(section: Section, step: WrittenStep, runs: readonly (StepRun | undefined)[]) {
  const tables = new Map<string, readonly RevisedRow[]>();
  for (const run of runs) {
    if (run === undefined || !hasFailed(run)) continue;
    if (run.proposal === undefined) return whyNoRows(run);
    if ("declined" in run.proposal) return run.proposal.declined;
    const { rows, inOrder } = run.proposal;
    const texts = rows.map((row) => JSON.stringify(row));
    tables.set((inOrder ? texts : texts.sort()).join(), rows);
  }
  const [rows = []] = tables.values();

  const examples = "examples" in section ? section.examples : undefined;
  const placeholders = examples?.flatMap(
    ({ tableHeader }) => tableHeader?.cells.map(({ value }) => `<${value}>`) ?? [],
  );
  const held = placeholders?.find((name) =>
    step.dataTable?.rows.some(({ cells }) => cells.some(({ value }) => value.includes(name))),
  );
  if (held !== undefined) return `the table holds the outline's placeholder ${held}`;
  const lookalike = placeholders?.find((name) =>
    rows.some(({ cells }) => cells.some((cell) => cell?.includes(escapeCell(name)))),
  );
  if (lookalike !== undefined) return `a value holds ${lookalike}, which the outline would take for a placeholder`;

  const sharers = examples === undefined ? "scenarios that share this Background" : "examples of this outline";
  if (tables.size > 1 || runs.some((run) => run?.status === "PASSED")) return `the ${sharers} give different rows`;
  if (runs.some((run) => run?.proposal === undefined)) return `not all of the ${sharers} ran as far as this step`;
  return rows;
}

function whyNoRows({ status, error }: StepRun): string {
  if (error === NeedsSpark.name) return "the embedded engine does not vouch for the answer";
  if (error === Disagreement.name) return "the two engines disagree";
  return status === "FAILED"
    ? "the failure is not one that new rows in a table would mend"
    : `the step is ${status.toLowerCase()}`;
}
