import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { SparkinError } from "../errors.js";
import type { SqlSource } from "../sql/source.js";
import type { WrittenTable } from "../table/written.js";

type Document = ITestCaseHookParameter["gherkinDocument"];
type Pickle = ITestCaseHookParameter["pickle"];
type Child = NonNullable<Document["feature"]>["children"][number];
export type WrittenStep = NonNullable<Child["scenario"]>["steps"][number];
export type Section = NonNullable<Child["scenario" | "background"]>;
export type PickleStep = Pickle["steps"][number];

/** The scenarios and backgrounds of a feature, those inside rules too. */
export function sectionsOf(document: Document): Section[] {
  const children: readonly Child[] = (document.feature?.children ?? []).flatMap(
    (child) => child.rule?.children ?? child,
  );
  return children.flatMap((child) => child.scenario ?? child.background ?? []);
}

/** By file, because a parallel worker is sent a new copy of the document with each scenario. */
const indexes = new Map<string, Map<string, WrittenStep>>();

function findWritten(document: Document, id: string): WrittenStep | undefined {
  const uri = document.uri ?? "";
  if (!indexes.get(uri)?.has(id)) {
    indexes.set(uri, new Map(sectionsOf(document).flatMap(({ steps }) => steps.map((step) => [step.id, step]))));
  }
  return indexes.get(uri)?.get(id);
}

/** A scenario as its feature has it: which step is running, and the lines that its table and text stand on. */
export class ScenarioText {
  #index = -1;

  constructor(
    private readonly document: Document,
    private readonly pickle: Pickle,
  ) {}

  get file(): string {
    return this.pickle.uri;
  }

  /** Steps run in order and none after a failure, so counting them finds the current one. */
  advance(): void {
    this.#index++;
  }

  get nextStep(): string | undefined {
    return this.pickle.steps[this.#index + 1]?.text;
  }

  get laterSteps(): string[] {
    return this.pickle.steps.slice(this.#index + 1).map(({ text }) => text);
  }

  get #step(): PickleStep | undefined {
    return this.pickle.steps[this.#index];
  }

  get #written(): WrittenStep | undefined {
    return findWritten(this.document, this.#step?.astNodeIds[0] ?? "");
  }

  get hasArgument(): boolean {
    return this.#step?.argument !== undefined;
  }

  table(): WrittenTable {
    const rows = this.#step?.argument?.dataTable?.rows.map((row) => row.cells.map((cell) => cell.value));
    if (rows === undefined) throw new SparkinError("this step needs a table under it, with | between the cells");
    const written = this.#written;
    return { rows, where: (row) => `${this.file}:${(written?.dataTable?.rows[row] ?? written)?.location.line}` };
  }

  docString(): SqlSource {
    const text = this.#step?.argument?.docString?.content;
    if (text === undefined) throw new SparkinError('this step needs text under it, between two lines of """');
    const { line = 0, column = 1 } = this.#written?.docString?.location ?? {};
    return { text, file: this.file, firstLine: line + 1, indent: column - 1 };
  }

  /** SQL that stands in the step's own line. */
  inline(text: string): SqlSource {
    const written = this.#written;
    const { line = 1, column = 1 } = written?.location ?? {};
    const indent = column - 1 + `${written?.keyword}${this.#step?.text}`.lastIndexOf(text);
    return { text, file: this.file, firstLine: line, indent: Math.max(0, indent) };
  }
}
