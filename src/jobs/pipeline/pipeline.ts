import type { Connection } from "../../session/connection.js";
import type { Parameter } from "../../session/parameters.js";
import { variablesOf } from "../../session/variables.js";
import { parseName } from "../../sql/names.js";
import { STRING } from "../../types/data-types.js";
import { findFile, type Places } from "../find-file.js";
import type { Scene } from "../job.js";
import { readNotebook } from "../notebook/notebook.js";
import { Workspace, type WorkspaceQuestion } from "../notebook/workspace.js";
import type { CallPython } from "../python/exchange.js";
import type { Name } from "./graph.js";
import { type Pipeline, type PipelineQuestion, PipelineRun } from "./pipeline-run.js";
import { readSpec } from "./spec.js";

async function configured(connection: Connection, pipeline: Pipeline): Promise<PipelineRun> {
  for (const { name, text } of pipeline.settings) {
    await connection.set(name, text);
    variablesOf(connection).set(name, { text, isSetting: true });
  }
  return new PipelineRun(connection, pipeline);
}

/** Runs a full refresh. Resolves to the given tables that stood for data sets. */
export async function runPipeline(
  connection: Connection,
  path: string,
  places: Places,
  parameters: readonly Parameter[],
  scene: Scene,
): Promise<readonly Name[]> {
  const found = findFile(path, places, "the pipeline");
  const { files, folders, namespace, configuration, isDatabricks } = await readSpec(found);
  if (isDatabricks) connection.dialect = "databricks";
  const presets = Object.entries(configuration).map(
    ([name, text]): Parameter => ({ name, text, type: STRING, value: text }),
  );
  const settings = [...new Map([...presets, ...parameters].map((setting) => [setting.name, setting])).values()];
  const notebooks = files.map(readNotebook);
  const pipeline = {
    label: found.label,
    notebooks,
    namespace,
    settings,
    given: scene.givenTables.map(parseName),
  };

  const first = notebooks.find(({ language }) => language === "python");
  if (first === undefined) {
    const run = await configured(connection, pipeline);
    await run.run();
    return run.stoodIn;
  }
  const { runWhateverTheOrder } = await import("../rerun/rerun.js");
  const { runPythonOnce } = await import("../python/python-task.js");
  let stoodIn: readonly Name[] = [];
  await runWhateverTheOrder(connection, async (attempted, beforeEffect) => {
    const run = await configured(attempted, pipeline);
    const job = { path: first.path, label: first.label, temporary: first.temporary, entry: undefined };
    const workspace = new Workspace(attempted, job, settings, beforeEffect);
    const answer = (question: PipelineQuestion | WorkspaceQuestion, python: CallPython) =>
      "scope" in question ? workspace.answer(question, python) : run.answer(question, python);
    await runPythonOnce(
      attempted,
      { job, parameters: [], work: { kind: "pipeline", folders }, exchange: () => ({ answer }) },
      beforeEffect,
      connection,
    );
    stoodIn = run.stoodIn;
    return undefined;
  });
  return stoodIn;
}
