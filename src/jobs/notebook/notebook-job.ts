import { SparkinError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import type { DataFrame } from "../../session/data-frame.js";
import type { Parameter } from "../../session/parameters.js";
import { addPlace } from "../../session/query.js";
import type { Job, RunJob } from "../job.js";
import { notice } from "../notices.js";
import type { BeforeEffect } from "../rerun/watched-run.js";
import { needsPython } from "./find-notebook.js";
import { type Notebook, readNotebook } from "./notebook.js";
import { Workspace } from "./workspace.js";

const NEEDS_PIPELINE = /No module named 'dlt'|GRAPH_ELEMENT_DEFINED_OUTSIDE_OF_DECLARATIVE_PIPELINE/;

/** A misspelt parameter would leave its widget at the default. */
function warnOfUnread(notebook: Notebook, parameters: readonly Parameter[], read: ReadonlySet<string>): void {
  const takesFlag = (name: string) => /\bargv\b/.test(notebook.shown) || notebook.shown.includes(`--${name}`);
  for (const { name } of parameters)
    if (!read.has(name) && !takesFlag(name))
      notice(`warning: nothing in ${notebook.label} read the parameter "${name}"`);
}

function explain(error: unknown, notebook: Notebook, cell: string | undefined): never {
  if (!(error instanceof SparkinError) || error.message === "") throw error;
  // From here on, the message grows by what `it fails with` must not match.
  addPlace(error, "");
  if (cell !== undefined && !error.message.includes("(cell ")) error.message += `\nin ${cell}`;
  if (NEEDS_PIPELINE.test(error.message)) error.message += `\nRun it with: I run the pipeline "${notebook.label}"`;
  error.message = error.message.trimEnd();
  throw error;
}

/** Runs the cells, whichever way `run` does, and gives what they displayed last. */
async function outcomeOf(
  workspace: () => Workspace | undefined,
  notebook: Notebook,
  job: Job,
  run: Promise<DataFrame | undefined>,
) {
  const returned = await run.catch((error: unknown) => explain(error, notebook, workspace()?.top.cell));
  return job.entry === undefined ? (workspace()?.top.result ?? returned) : returned;
}

export const runNotebookJob: RunJob = async ({ connection }, job, parameters) => {
  const notebook = readNotebook(job);
  if (notebook.isDatabricks) connection.dialect = "databricks";
  let latest: Workspace | undefined;
  const open = (attempted: Connection, beforeEffect: BeforeEffect): Workspace => {
    latest = new Workspace(attempted, notebook, parameters, beforeEffect);
    return latest;
  };
  const finish = (run: Promise<DataFrame | undefined>) => outcomeOf(() => latest, notebook, job, run);

  async function inPython(): Promise<DataFrame | undefined> {
    const { runWhateverTheOrder } = await import("../rerun/rerun.js");
    const { orInClassicSession } = await import("../python/classic-fallback.js");
    const { runPythonOnce } = await import("../python/python-task.js");
    const task = { job, parameters, work: { kind: "notebook", text: notebook.shown }, exchange: open };
    return orInClassicSession(connection, task, () =>
      runWhateverTheOrder(connection, (attempted, beforeEffect) =>
        finish(runPythonOnce(attempted, task, beforeEffect, connection)),
      ),
    );
  }

  const hasPython = needsPython(notebook);
  if (!hasPython && job.entry !== undefined)
    throw new SparkinError(`${job.label} has no Python, so it has no function ${job.entry}`);
  const result = await (hasPython
    ? inPython()
    : finish(
        open(connection, () => undefined)
          .runCells()
          .then(() => undefined),
      ));
  if (job.entry === undefined && latest) warnOfUnread(notebook, parameters, latest.top.widgets.read);
  return result;
};
