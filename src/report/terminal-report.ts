import { quotable } from "../sql/job-statements.js";
import { counted } from "../table/diff/text.js";
import { harmless, type Palette, palette, wantsColour } from "./colour.js";
import { Moves } from "./moves.js";
import { nearestStep } from "./nearest-step.js";
import { ProgressBar } from "./progress-bar.js";
import { pythonSnippetFile } from "./python-snippet.js";
import type { Outcome, Problem, RunListener, RunRecord, ScenarioRecord } from "./run-record.js";
import { snippetFile } from "./snippet.js";

/** In the order of the summary. */
const OUTCOMES: Readonly<Record<Outcome, { words: string; colour: keyof Palette }>> = {
  passed: { words: "passed", colour: "green" },
  failed: { words: "failed", colour: "red" },
  refused: { words: "refused", colour: "yellow" },
  undefined: { words: "undefined", colour: "yellow" },
  pending: { words: "pending", colour: "yellow" },
  skipped: { words: "skipped", colour: "dim" },
  unjudged: { words: "not judged", colour: "red" },
};

const DIFF_COLOURS: Readonly<Record<string, keyof Palette>> = { "~": "yellow", "-": "red", "+": "green" };

/** Prints each scenario that goes wrong as it ends, and then a summary. A passing one prints only what it shows, and what `it fails` accepted. */
export class TerminalReport implements RunListener {
  readonly #paint: Palette;
  readonly #bar: ProgressBar;
  readonly #counts = new Map<Outcome, number>();
  readonly #snippets = new Set<string>();
  readonly #moves = new Moves();
  #sparkOnly = 0;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly engine: string,
    private readonly startedAt: number,
  ) {
    this.#paint = palette(wantsColour(stream.isTTY, process.env));
    this.#bar = new ProgressBar(stream);
  }

  runStarted(record: RunRecord): void {
    this.#bar.start(() => record);
  }

  scenarioFinished(scenario: ScenarioRecord): void {
    // Why Spark was not to be had is said once, at the end.
    const problems = scenario.problems.filter(({ outcome }) => outcome !== "skipped" && outcome !== "unjudged");
    const outcome = problems[0]?.outcome ?? scenario.problems[0]?.outcome ?? "passed";
    this.#counts.set(outcome, (this.#counts.get(outcome) ?? 0) + 1);
    for (const snippet of scenario.snippets) this.#snippets.add(snippet);
    if (this.engine !== "both") this.#moves.add(scenario);
    else if (scenario.refusals.length > 0) {
      this.#sparkOnly++;
      this.#print(
        this.#heading("On Spark only", "yellow", scenario),
        ...scenario.refusals.map((text) => this.#body(text)),
      );
    }
    for (const error of scenario.accepted) {
      this.#bar.erase();
      this.stream.write(
        `${this.#paint.dim(harmless(`${scenario.place}  it fails accepted: ${quotable(error.trim(), 100)}`))}\n`,
      );
    }
    for (const table of scenario.shown) this.#print(`${this.#paint.dim(harmless(scenario.place))}  ${harmless(table)}`);
    if (problems.length === 0) return;
    const { words, colour } = OUTCOMES[outcome];
    // A failed command's message already holds a short output.
    const isNew = (log: string) => !problems.some(({ message }) => message.includes(log.trim()));
    this.#print(
      this.#heading(
        words.replace(/^./, (first) => first.toUpperCase()),
        colour,
        scenario,
      ),
      ...problems.map((problem) => this.#problem(problem)),
      ...scenario.logs.filter(isNew).map((log) => this.#paint.dim(this.#body(log))),
    );
  }

  runFinished(record: RunRecord): void {
    this.stop();
    if (this.#snippets.size > 0) {
      const snippets = [...this.#snippets];
      const [ending, file] = snippets[0]?.startsWith("@")
        ? ["_steps.py", pythonSnippetFile]
        : [".steps.ts", snippetFile];
      const advice = `\`sparkin steps\` lists the steps there are. To add your own, save this as a ${ending} file beside the feature:`;
      this.#print(advice, `\n${harmless(file(snippets))}`);
    }
    const parts = Object.entries(OUTCOMES).flatMap(([outcome, { words, colour }]) => {
      const number = this.#counts.get(outcome as Outcome);
      return number === undefined ? [] : [this.#paint[colour](`${number} ${words}`)];
    });
    const sparkOnly = this.#sparkOnly === 0 ? "" : `; ${this.#sparkOnly} refused by the embedded engine`;
    if (this.#moves.count > 0) this.#print(...this.#moves.lines().map(harmless));
    const first = this.engine === "auto" ? "embedded" : this.engine;
    const onSpark = record.sparkOnly + this.#moves.count;
    const engine =
      onSpark === record.planned ? "spark" : first === "embedded" && onSpark > 0 ? "embedded and spark" : first;
    const version =
      record.sparkVersion === undefined ? "" : `${engine.endsWith("spark") ? "" : ", spark"} ${record.sparkVersion}`;
    const detail = this.#paint.dim(
      `(${engine}${version}, ${((performance.now() - this.startedAt) / 1000).toFixed(1)} s)`,
    );
    this.stream.write(`${counted(record.planned, "scenario")}: ${parts.join(", ")}${sparkOnly} ${detail}\n`);
  }

  stop(): void {
    this.#bar.stop();
  }

  #print(...blocks: string[]): void {
    this.#bar.erase();
    this.stream.write(`${blocks.join("\n")}\n\n`);
  }

  #heading(words: string, colour: keyof Palette, { name, place }: ScenarioRecord): string {
    const paint = this.#paint;
    return `${paint[colour](`${words}:`)} ${paint.bold(harmless(name))}  ${paint.dim(`# ${place}`)}`;
  }

  /** The step, then the cause with any diff, then the file and line. */
  #problem({ outcome, keyword, text, place, message }: Problem): string {
    const near = outcome === "undefined" ? nearestStep(text) : undefined;
    const undefinedStep = `no step has this wording${near === undefined ? "" : `. The nearest is: ${near}`}`;
    const cause =
      outcome === "undefined" ? undefinedStep : outcome === "pending" ? "the step is not written yet" : message;
    return `  ${harmless(keyword + text)}\n${this.#body(cause)}\n\n  ${this.#paint.dim(`at ${place}`)}`;
  }

  /** Not indented, because a diff is made to fill 80 columns. */
  #body(message: string): string {
    const coloured = harmless(message.trimEnd()).replace(/^ *([~+-]) \|.*/gm, (line, mark: string) =>
      this.#paint[DIFF_COLOURS[mark] ?? "bold"](line),
    );
    return `\n${coloured}`;
  }
}
