import { SparkinError } from "../errors.js";
import { showPath } from "../session/caller.js";
import { rootsAt } from "../session/files/local-files.js";
import { enginePath } from "../session/read-files.js";
import { versionOf, walk } from "../table/fixture/part-files.js";
import type { Scenario } from "./scenario.js";
import { TEXT, unquote } from "./wording.js";

// A scenario's own folder starts empty. Anywhere else, a check may find what an earlier run left. Files are told apart
// by whether they change, not by their age: clocks are too coarse for one scenario that follows another.

/** For each scenario that has run something: the files that its checks name, as they were before. */
const before = new WeakMap<Scenario, Map<string, string>>();
const kept = new WeakMap<Scenario, Set<string>>();

const TEXTS = new RegExp(TEXT, "g");
const FILE_CHECK = /\bfiles +in\b|\bwritten +to\b|\bwill +(?:have|be)\b|\bexists\b/;

/** The paths that a step may mean, if it is a check of files. */
function pathsIn(step: string): string[] {
  if (!FILE_CHECK.test(step.replace(TEXTS, ""))) return [];
  const texts = [...step.matchAll(new RegExp(`(\\btable +)?(${TEXT})`, "g"))];
  const [first, second] = texts.flatMap(([, table, text = ""]) => (table ? [] : unquote(text)));
  if (first === undefined) return [];
  if (/^there +will\b/.test(step)) return [`${second || "."}/${first}`];
  return second !== undefined && /\bequals? +the\b/.test(step) ? [first, second] : [first];
}

/** Call it before a step that may run a job. Only the first call in a scenario does anything. */
export function rememberFiles(scenario: Scenario): void {
  if (before.has(scenario)) return;
  const versions = new Map<string, string>();
  before.set(scenario, versions);
  const { scratch = "", others } = scenario.places;
  for (const written of new Set(scenario.text.laterSteps.flatMap(pathsIn))) {
    const name = scenario.expand(written);
    // These are looked for in the scenario's folder alone, and here would take in the whole project.
    if (/^(?:\.\/?)?$|^[^/]*[*?{]/.test(name)) continue;
    const places = written.includes("..") ? [scratch, ...others] : others;
    for (const root of new Set(places.flatMap((place) => rootsAt(enginePath(name, place))))) {
      for (const { path } of walk(root)) if (!enginePath(path).startsWith(scratch)) versions.set(path, versionOf(path));
    }
  }
}

/** Whether any step so far may have run a job. */
export const hasRun = (scenario: Scenario): boolean => before.has(scenario);

/** Whether the file is as it was before the scenario ran anything. If nothing has run, no file was due to change. */
export const isLeftOver = (scenario: Scenario, path: string): boolean => {
  const earlier = before.get(scenario)?.get(path);
  return earlier !== undefined && earlier === versionOf(path);
};

/** Files that the scenario has used as its expected rows were not the job's to write, so any later check may read them. */
export function keepFiles(scenario: Scenario, paths: readonly string[]): void {
  for (const path of paths) kept.set(scenario, (kept.get(scenario) ?? new Set()).add(path));
}

export const isKept = (scenario: Scenario, path: string): boolean => kept.get(scenario)?.has(path) === true;

export const leftOverError = (name: string, path: string): SparkinError =>
  new SparkinError(
    `"${name}" is not this scenario's output: ${showPath(path)} was there before it ran anything, and has not been written since. Have the job write under \${folder}, which starts empty. To use a file as the expected rows, write: the result equals the csv files in "PATH"`,
  );
