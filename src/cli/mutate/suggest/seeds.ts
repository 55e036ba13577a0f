import type { MutableJob, Mutant } from "../../../jobs/mutation/mutant.js";
import { lastPart, parseName } from "../../../sql/names.js";
import type { Scenario } from "../../../steps/scenario.js";
import { READS_CLOCK } from "../../scenarios/certainty.js";
import { mentionsOf } from "../../scenarios/constants.js";
import { fewest } from "../../scenarios/shrink.js";
import type { Witness } from "../baseline.js";
import { Watches } from "../kinds.js";
import { fileSubjectsOf, RESULT, readOutput, subjectsIn, tableNamesOf, tableSubject } from "../outputs.js";
import type { Rerunner } from "../rerunner.js";
import { type Draft, draftOf, type Input, keyOf, type Outline, stepsOf } from "./draft.js";
import { type Moment, momentsOf } from "./moments.js";
import { outlinesOf } from "./outlines.js";
import { Rehearsal } from "./rehearsal.js";
import { isClock, movesWithTime, noonToday, noteUnsteadyColumns, withClock } from "./steadiness.js";

/** One run of a job in a scenario, made able to stand alone. The search starts from it. */
export interface Seed {
  readonly rehearsal: Rehearsal;
  readonly draft: Draft;
  /** The text of the jobs that it runs. */
  readonly code: string;
  /** Where each of them starts in that, by its path. */
  readonly starts: ReadonlyMap<string, number>;
  reaches(mutant: Mutant): boolean;
}

async function contentsOf(scenario: Scenario, code: string): Promise<Map<string, string>> {
  const contents = new Map<string, string>();
  for (const subject of [...fileSubjectsOf(scenario), ...(await tableNamesOf(scenario, code)).map(tableSubject)])
    contents.set(subject, keyOf((await readOutput(scenario, subject))?.rows ?? null));
  return contents;
}

/** A view that the job makes on its way is no part of what it promises. */
function isPassingView(subject: string, code: string): boolean {
  const name = /^the table "(.*)"$/.exec(subject)?.[1];
  const last = name && parseName(name).at(-1)?.replace(/\W/g, ".");
  return last !== undefined && new RegExp(`temp(?:orary)?\\s*view\\W+${last}\\b`, "i").test(code);
}

/** A Background may give many tables that this job never reads, and each would slow every run. */
async function withoutIdleTables(rehearsal: Rehearsal, draft: Draft, code: string): Promise<Draft> {
  const isNamed = ({ kind, name }: Input) => kind !== "table" || mentionsOf(code, lastPart(parseName(name))).length > 0;
  const unnamed = [...draft.keys()].filter((input) => !isNamed(input));
  const keeping = (kept: readonly Input[]) =>
    new Map([...draft].filter(([input]) => !unnamed.includes(input) || kept.includes(input)));
  const outputsOn = async (each: Draft) => keyOf((await rehearsal.behaviour(each)).outputs ?? null);
  return keeping(await fewest(unnamed, async (kept) => (await outputsOn(keeping(kept))) === (await outputsOn(draft))));
}

export class Seeds {
  /** Why a scenario's job could not be run alone. */
  readonly obstacles = new Map<Witness, string>();
  readonly #byWitness = new Map<Witness, Seed[]>();

  constructor(
    private readonly jobs: readonly MutableJob[],
    private readonly rerunner: Rerunner,
    private readonly file: string,
  ) {}

  async of(witness: Witness): Promise<Seed[]> {
    const known = this.#byWitness.get(witness);
    if (known) return known;
    const seeds: Seed[] = [];
    const moments = await momentsOf(witness, this.rerunner, this.#textAround(witness));
    for (const moment of moments) {
      // A step that only runs a file of SQL is better written as that.
      if (!moment.call && moments.some(({ step, call }) => call && step === moment.step)) continue;
      for (const outline of outlinesOf(moment, moments[0] ?? moment, witness, this.rerunner, this.file)) {
        const seed = await this.#seed(outline, moment, witness);
        if (seed) seeds.push(seed);
        if (seed) break;
      }
    }
    this.#byWitness.set(witness, seeds);
    return seeds;
  }

  /** All the text that may name a table for the scenario's jobs. */
  #textAround({ pickle }: Witness): string {
    return [JSON.stringify(pickle.steps), ...this.jobs.map(({ text }) => text)].join("\n");
  }

  /** A tag is kept only if a hook of the project's waits for it. */
  #tagsOf({ pickle }: Witness): string[] {
    const { beforeTestCaseHookDefinitions: before, afterTestCaseHookDefinitions: after } = this.rerunner.library;
    const hooksFor = (tags: typeof pickle.tags) =>
      [...before, ...after].map((hook) => hook.appliesToTestCase({ ...pickle, tags })).join();
    return hooksFor([]) === hooksFor(pickle.tags) ? [] : [...new Set(pickle.tags.map(({ name }) => name))];
  }

  async #seed(outline: Outline, moment: Moment, witness: Witness): Promise<Seed | undefined> {
    const rehearsal = new Rehearsal(outline, moment.zone, this.#tagsOf(witness), witness, this.file, this.rerunner);
    const draft = draftOf(outline);
    const steps = stepsOf(outline, draft);
    const watches = new Watches();
    const contents: Map<string, string>[] = [];
    let hasResult = false;
    const verdict = await rehearsal.run(steps, watches.instruments, async (scenario, done) => {
      if (done >= steps.length - 1) contents.push(await contentsOf(scenario, this.#textAround(witness)));
      hasResult = scenario.result !== undefined;
    });
    if (verdict.reason !== undefined) this.obstacles.set(witness, this.obstacles.get(witness) ?? verdict.reason);
    if (verdict.outcome !== "survived") return undefined;

    const jobs = this.jobs.filter(({ mutants }) => mutants.some((mutant) => watches.reaches(mutant)));
    if (jobs.length === 0) return undefined;
    const code = jobs.map(({ text }) => text).join("\n");
    const starts = new Map(jobs.map(({ path, text }) => [path, code.indexOf(text)]));
    const [before, after] = contents;
    const changed = [...(after ?? [])]
      .filter(([subject, rows]) => before?.get(subject) !== rows)
      .map(([subject]) => subject);
    const checked = witness.pickle.steps.slice(moment.step + 1).flatMap(({ text }) => subjectsIn(text));
    const isChecked = (subject: string) =>
      subject !== RESULT && (after?.has(subject) || !subject.startsWith("the table"));
    const subjects = [
      ...(hasResult ? [RESULT] : []),
      ...checked.filter(isChecked),
      ...changed.filter((subject) => !isPassingView(subject, code)),
    ];
    rehearsal.subjects = [...new Set(subjects.length > 0 ? subjects : changed)];

    await noteUnsteadyColumns(rehearsal, steps);
    if (!outline.some(isClock) && (READS_CLOCK.test(code) || (await movesWithTime(rehearsal, draft))))
      return this.#seed(withClock(rehearsal, noonToday()), moment, witness);
    const needed = await withoutIdleTables(rehearsal, draft, code);
    return { rehearsal, draft: needed, code, starts, reaches: (mutant) => watches.reaches(mutant) };
  }
}
