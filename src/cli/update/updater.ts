import { harmless, palette, wantsColour } from "../../report/colour.js";
import type { Envelope, Message, RunObserver } from "../../report/run-observer.js";
import { sectionsOf } from "../../steps/scenario-text.js";
import { counted } from "../../table/diff/text.js";
import { FAILED, PASSED } from "../exit.js";
import { decide } from "./decide.js";
import { replaceFile } from "./replace-file.js";
import { type Rewrite, rewriteFeature } from "./rewrite-feature.js";
import { hasFailed, StepRuns } from "./step-runs.js";

/** A step that failed, and why it was left as it is, if it was. */
interface Outcome {
  readonly place: string;
  readonly reason: string | undefined;
}

/** `--update`. It writes once the run is over, when all the scenarios that share a table have had their say. */
export class Updater implements RunObserver {
  readonly #runs = new StepRuns();

  add(envelope: Envelope): void {
    this.#runs.add(envelope);
  }

  /** The run passes if every failure in it has been written away. */
  finish(code: number, out: NodeJS.WriteStream): number {
    const outcomes = this.#runs.documents.flatMap((document) => this.#update(document));
    if (outcomes.length === 0) return code;
    const paint = palette(wantsColour(out.isTTY, process.env));
    const lines = outcomes.map(({ place, reason }) =>
      reason === undefined
        ? `${paint.green("Updated")} ${harmless(place)}`
        : `${paint.yellow("Not updated")} ${harmless(`${place}: ${reason}`)}`,
    );
    const left = outcomes.filter(({ reason }) => reason !== undefined).length;
    const mended = left === 0 && !this.#runs.failedOutsideSteps;
    const rest = mended
      ? "no failure is left"
      : left > 0
        ? `${counted(left, "failing step")} left`
        : "the run still fails";
    out.write(`\n${lines.join("\n")}\n\n${counted(outcomes.length - left, "table")} updated; ${rest}\n`);
    return code === FAILED && mended ? PASSED : code;
  }

  #update(document: Message<"gherkinDocument">): Outcome[] {
    const { uri = "" } = document;
    const sections = sectionsOf(document);
    const failures = sections.flatMap((section) =>
      section.steps.flatMap((step) => {
        const runs = this.#runs.of(step.id);
        return runs.some((run) => run && hasFailed(run)) ? [{ step, rows: decide(section, step, runs) }] : [];
      }),
    );
    const rewrites = failures.flatMap(({ step, rows }): Rewrite[] =>
      typeof rows === "string" ? [] : [{ step, rows }],
    );
    const before = this.#runs.sources.get(uri) ?? "";
    const after = rewriteFeature(
      before,
      sections.flatMap(({ steps }) => steps),
      rewrites,
    );
    const unwritten = rewrites.length === 0 ? undefined : replaceFile(uri, before, after.text);
    return failures.map(({ step: { location }, rows }) => ({
      place: `${uri}:${unwritten === undefined ? after.lineOf(location.line) : location.line}`,
      reason: typeof rows === "string" ? rows : unwritten,
    }));
  }
}
