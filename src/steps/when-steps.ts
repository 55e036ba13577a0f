import { SparkinError } from "../errors.js";
import { runJob } from "../jobs/run-job.js";
import { shellWords } from "../jobs/shell-words.js";
import { readParameters } from "../session/parameters.js";
import { NO_BINDINGS, runScript } from "../session/script.js";
import type { SqlSource } from "../sql/source.js";
import { rememberFiles } from "./earlier-files.js";
import { addRows } from "./given-steps.js";
import { tablesOf } from "./given-tables.js";
import { attachJob } from "./illustrations.js";
import { runPipelineStep } from "./pipelines.js";
import { runSnippet } from "./run-python.js";
import type { Scenario } from "./scenario.js";
import { remarksOf, sceneOf } from "./scene.js";
import { type BuiltInStep, QUOTED, REST, RUN_DBT, RUN_JOB, RUN_PIPELINE, RUN_PYTHON, wording } from "./wording.js";

async function runSql(scenario: Scenario, source: SqlSource): Promise<void> {
  scenario.result = await runScript(scenario.spark.connection, source, NO_BINDINGS);
}

async function parametersOf(scenario: Scenario) {
  const { rows, where } = scenario.text.table();
  if (rows[0]?.length !== 2) throw new SparkinError(`${where(0)}: parameters go in two columns, a name and a value`);
  const written = rows.map(([heading = "", cell = ""], row) => ({
    heading,
    cell: scenario.expand(cell),
    where: where(row),
  }));
  return readParameters(written, await scenario.spark.connection.zone());
}

const STEPS: readonly BuiltInStep[] = [
  {
    keyword: "When",
    pattern: wording("I run the SQL"),
    examples: ["I run the SQL:"],
    takesArgument: true,
    run: (scenario) => runSql(scenario, scenario.text.docString()),
  },
  {
    keyword: "When",
    pattern: wording(`I (?:execute|run the) SQL ${REST}`),
    examples: ['I execute SQL "SELECT count(*) FROM orders"'],
    run: (scenario, text) => runSql(scenario, scenario.text.inline(text)),
  },
  { keyword: "When", pattern: RUN_PYTHON, examples: ["I run the Python:"], takesArgument: true, run: runSnippet },
  {
    keyword: "When",
    pattern: RUN_JOB,
    examples: [
      'I run "revenue.sql"',
      'I run "revenue.ts:byCountry" with:',
      'I run "load.py" with the arguments "--day 2024-01-31 ${folder}/out"',
    ],
    takesArgument: true,
    async run(scenario, job, withTable, line) {
      const parameters = withTable || scenario.text.hasArgument ? await parametersOf(scenario) : [];
      if (scenario.options.illustrate) attachJob(scenario, scenario.expand(job));
      // The folder is filled in after the split, so that a space in its name parts nothing.
      const words = line === "" ? undefined : shellWords(line).map((word) => scenario.expand(word));
      const more = { arguments: words, scene: sceneOf(scenario) };
      scenario.result = await runJob(scenario.spark, scenario.expand(job), scenario.places, parameters, more);
    },
  },
  {
    keyword: "When",
    pattern: wording(`these rows arrive in ${QUOTED}`),
    examples: ['these rows arrive in "clicks":'],
    takesArgument: true,
    run: addRows,
  },
  {
    keyword: "When",
    pattern: RUN_PIPELINE,
    examples: ['I run the pipeline "transformations"', 'I run the pipeline "spark-pipeline.yml" with:'],
    takesArgument: true,
    async run(scenario, path, withTable) {
      const settings = withTable || scenario.text.hasArgument ? await parametersOf(scenario) : [];
      await runPipelineStep(scenario, scenario.expand(path), settings);
    },
  },
  {
    keyword: "When",
    pattern: RUN_DBT,
    examples: ['I run the dbt model "orders"', 'I run the dbt model "+orders" in "warehouse" with:'],
    takesArgument: true,
    async run(scenario, selector, folder, withTable) {
      const vars = withTable || scenario.text.hasArgument ? await parametersOf(scenario) : [];
      const { spark, places, options } = scenario;
      const run = { selector, folder: scenario.expand(folder) || undefined, places, vars, target: options.dbtTarget };
      const { runDbt } = await import("../jobs/dbt/dbt-job.js");
      scenario.result = await runDbt(spark.connection, tablesOf(scenario), run);
    },
  },
  {
    keyword: "When",
    pattern: wording(`I run the command ${REST}`),
    examples: ['I run the command "spark-submit job.jar ${folder}/out"'],
    async run(scenario, line) {
      const { runCommandLine } = await import("../jobs/command/command.js");
      scenario.result = undefined;
      await runCommandLine(scenario.spark.connection, line, scenario.folder);
    },
  },
];

export const WHEN_STEPS: readonly BuiltInStep[] = STEPS.map((step) => ({
  ...step,
  run(scenario, ...groups) {
    rememberFiles(scenario);
    remarksOf(scenario).returned = undefined;
    return step.run(scenario, ...groups);
  },
}));
