import { NeedsSpark, SparkinError } from "../../errors.js";
import type { Statement } from "../../logical/commands.js";
import type { ScenarioOptions } from "../../steps/scenario.js";
import { arrayOf, BOOLEAN, DATE, DOUBLE, INT, mapOf, STRING, sameType, TIMESTAMP } from "../../types/data-types.js";
import type { Zone } from "../../types/zone.js";
import { READS_CLOCK } from "../scenarios/certainty.js";
import { mentionsOf } from "../scenarios/constants.js";
import type { StepText } from "../scenarios/feature-text.js";
import { plainValue } from "../scenarios/values.js";
import type { InputColumn, Inputs, JobParameter } from "./inputs.js";
import type { JobReader } from "./jobs/reader.js";
import { typeByName } from "./names.js";
import { type Outcome, readOutcomes } from "./outputs.js";
import type { GivenRows } from "./rows/find-rows.js";
import { type Output, traceJob } from "./sketch/statements.js";
import { givenSteps, NOW, parameterCells } from "./steps.js";
import { runTrial } from "./trial.js";
import { inferTypes } from "./types/infer-types.js";

const MOST_RUNS = 300;
const OTHER_TYPES = [INT, DATE, DOUBLE, STRING, TIMESTAMP, BOOLEAN, arrayOf(STRING), mapOf(STRING, STRING)];
const WRONG_TYPE =
  /DATATYPE_MISMATCH|INVALID_EXTRACT|CANNOT_SAFELY_CAST|INCOMPATIBLE_|(Type|Value|Attribute)Error\b|not a numeric/;

/** Finds out what a job needs, by reading its statements and by running it. */
export class Study {
  statements: readonly Statement[] = [];
  #outputs: readonly Output[] = [];

  constructor(
    private readonly job: JobReader,
    readonly inputs: Inputs,
    private readonly file: string,
    private readonly zone: Zone,
    /** It starts on the embedded engine, and takes Spark only if that will not do. */
    public options: ScenarioOptions,
  ) {}

  /** The steps up to and with the job's. */
  stepsFor(tables: readonly GivenRows[]): StepText[] {
    const { job, inputs, zone } = this;
    const clock: StepText[] = READS_CLOCK.test(job.code)
      ? [{ keyword: "Given", text: `the current time is "${NOW}"` }]
      : [];
    const table = parameterCells(inputs, zone);
    const when: StepText = { keyword: "When", text: table ? `${job.step} with:` : job.step, table };
    return [...job.settings, ...clock, ...givenSteps(tables, zone), when];
  }

  /** Runs the job on some rows, and then any checks. */
  async run(tables: readonly GivenRows[], checks: readonly StepText[] = []): Promise<Outcome[] | SparkinError> {
    const { job, file, options } = this;
    const steps = [...this.stepsFor(tables), ...checks];
    return runTrial({
      file,
      steps,
      options,
      watch: (connection) => job.watch?.(connection),
      look: async (scenario) => {
        if (job.watch) this.#outputs = traceJob(await job.statements(), this.inputs, { stage: "rows" }).outputs;
        return readOutcomes(scenario, this.#outputs);
      },
    });
  }

  /** Takes in the job's statements, and the error of its last run. Resolves to whether they held anything new. */
  async learn(error?: Error): Promise<boolean> {
    const { inputs, job } = this;
    const before = inputs.version;
    this.statements = await job.statements();
    for (const stage of ["certain names", "all names"] as const) {
      for (let version = -1; version !== inputs.version; ) {
        version = inputs.version;
        this.#outputs = traceJob(this.statements, inputs, { stage }).outputs;
      }
    }
    inferTypes(traceJob(this.statements, inputs, { stage: "all names" }).sketch);
    if (error && inputs.version === before) job.learnFrom?.(error);
    // A table needs a column, though the job may name none.
    for (const input of inputs.all) if (input.columns.size === 0) inputs.addPlaceholder(input);
    return inputs.version !== before;
  }

  /** Runs the job on plain rows until it shows no more of what it needs. */
  async explore(): Promise<void> {
    await this.learn();
    for (let runs = 0; runs < MOST_RUNS; runs++) {
      const outcome = await this.run(this.#plainRows());
      const error = outcome instanceof SparkinError ? outcome : undefined;
      if (!(await this.learn(error)) && !(error && (await this.#retype(error)))) return;
    }
  }

  #plainRows(): GivenRows[] {
    return this.inputs.all.map((input) => {
      const columns = this.inputs.columnsOf(input);
      const plain = ({ type, name, maxLength }: InputColumn) => (maxLength ? "A" : plainValue(type, 0, name));
      return { input, columns, rows: [columns.map(plain)] };
    });
  }

  /** Tries other types for the guesses that the error may be about. One is kept if the job then gets further. */
  async #retype(error: SparkinError): Promise<boolean> {
    if (!(error instanceof NeedsSpark) && !WRONG_TYPE.test(error.message)) return false;
    const { inputs, job } = this;
    const columns = inputs.all.flatMap((input) => [...input.columns.values()]);
    const guesses: (InputColumn | JobParameter)[] = [
      ...inputs.parameters.filter(({ isStated }) => !isStated && !(error instanceof NeedsSpark)),
      ...columns.filter(
        ({ name, basis }) => basis !== "declared" && basis !== "trial" && mentionsOf(error.message, name).length > 0,
      ),
    ];
    const reached = job.progress?.() ?? 0;
    for (const guess of guesses.slice(0, 8)) {
      const old = guess.type;
      for (const type of new Set([typeByName(guess.name) ?? INT, ...OTHER_TYPES])) {
        if (sameType(type, old ?? STRING)) continue;
        guess.type = type;
        const outcome = await this.run(this.#plainRows());
        if (outcome instanceof SparkinError && (job.progress?.() ?? 0) <= reached) continue;
        Object.assign(guess, "basis" in guess ? { basis: "trial" } : { isStated: true });
        return true;
      }
      guess.type = old;
    }
    return false;
  }
}
