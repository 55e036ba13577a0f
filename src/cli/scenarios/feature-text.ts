import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { SparkinError } from "../../errors.js";
import { cellText } from "../../table/cell-text.js";
import { headingText } from "../../table/heading.js";
import { pipeLines } from "../../table/typed-cells.js";
import type { Table } from "../../types/values.js";
import type { Zone } from "../../types/zone.js";

export interface StepText {
  readonly keyword: "Given" | "When" | "Then";
  readonly text: string;
  /** As typed between the pipes, escapes included. */
  readonly table?: readonly (readonly string[])[] | undefined;
  readonly docString?: string | undefined;
}

interface Headed {
  readonly name: string;
  /** The lines of the comment above it. */
  readonly comments?: readonly string[];
}

export interface WrittenScenario extends Headed {
  readonly tags?: readonly string[];
  readonly steps: readonly StepText[];
}

/** A text as an argument of a step. */
export const quoted = (text: string): string => `"${text.replaceAll('"', '\\"')}"`;

/** The table under a Then step, heading first. */
export const expectedCells = ({ columns, rows }: Table, zone: Zone): string[][] => [
  columns.map(({ name }) => headingText(name)),
  ...rows.map((row) => columns.map(({ type }, at) => cellText(row[at] ?? null, type, zone))),
];

const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();
const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);
const commentsOn = ({ comments = [] }: Headed): string[] => comments.map((line) => `# ${oneLine(line)}`.trimEnd());

function stepLines({ keyword, text, table, docString }: StepText, before: StepText | undefined): string[] {
  const lines = docString?.replaceAll('"""', '\\"\\"\\"').split("\n");
  const argument = table ? pipeLines(table) : lines ? ['"""', ...lines, '"""'] : [];
  return [`${keyword === before?.keyword ? "And" : keyword} ${text}`, ...indented(argument)];
}

function scenarioLines(scenario: WrittenScenario): string[] {
  const { name, tags = [], steps } = scenario;
  return [
    "",
    ...commentsOn(scenario),
    ...(tags.length > 0 ? [tags.join(" ")] : []),
    `Scenario: ${oneLine(name)}`,
    ...indented(steps.flatMap((step, at) => stepLines(step, steps[at - 1]))),
  ];
}

export function featureText(feature: Headed & { readonly scenarios: readonly WrittenScenario[] }): string {
  const scenarios = indented(feature.scenarios.flatMap(scenarioLines));
  return [...commentsOn(feature), `Feature: ${oneLine(feature.name)}`, ...scenarios, ""].join("\n");
}

const taken = (file: string) => new SparkinError(`${file} is there already, and is left as it is: name a new file`);
const unwritable = (file: string, error: unknown) =>
  new SparkinError(`cannot write ${file}: ${(error as Error).message}`);

/** For before the work whose outcome is to go there. */
export function requireNewFile(file: string): void {
  try {
    if (lstatSync(file, { throwIfNoEntry: false }) === undefined) return;
  } catch (error) {
    throw unwritable(file, error);
  }
  throw taken(file);
}

export function writeNewFile(file: string, text: string): void {
  requireNewFile(file);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    throw unwritable(file, error);
  }
}
