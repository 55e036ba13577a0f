import { BUILT_IN_STEPS } from "../steps/built-in-steps.js";
import { PASSED } from "./exit.js";
import { findStepFiles } from "./find-sources.js";
import type { Options } from "./options.js";
import { loadSupport } from "./support.js";

const SAMPLES: Readonly<Record<string, string>> = {
  int: "3",
  long: "3",
  short: "3",
  byte: "3",
  biginteger: "3",
  float: "1.5",
  double: "1.5",
  bigdecimal: "1.5",
  string: '"text"',
  word: "word",
  "": "anything",
};

/** A step that a Cucumber expression matches. A parameter type of the project's own stays as it is written. */
const exampleOf = (expression: string): string =>
  expression
    .replace(/(?<!\\)\(([^)]*)\)/g, "$1")
    .replace(/(?<!\\)\/\S*/g, "")
    .replace(/(?<!\\)\{(\w*)\}/g, (parameter, name: string) => SAMPLES[name] ?? parameter)
    .replace(/\\(.)/g, "$1");

/** `sparkin steps`. */
export async function stepsCommand(options: Options): Promise<number> {
  const { projectSteps } = await loadSupport({ timeout: options.timeout, stepFiles: findStepFiles(options.paths) });
  const lines = ["Built-in steps. A closing colon is optional, and text goes in double or single quotes."];
  for (const keyword of ["Given", "When", "Then"]) {
    const examples = BUILT_IN_STEPS.filter((step) => step.keyword === keyword).flatMap((step) => step.examples);
    lines.push("", ...examples.map((example) => `  ${keyword} ${example}`));
  }
  lines.push(
    "",
    'A check is about the result, the table "NAME", the CTE "NAME", or the csv, json, parquet, delta or text files in "PATH".',
  );
  if (projectSteps.length > 0) lines.push("", "The project's steps", "");
  for (const { keyword, pattern, uri, line } of projectSteps) {
    const word = keyword === "Unknown" ? "*" : keyword;
    lines.push(`  ${word} ${pattern}  # ${uri}:${line}`);
    if (typeof pattern === "string" && exampleOf(pattern) !== pattern)
      lines.push(`    such as: ${word} ${exampleOf(pattern)}`);
  }
  console.log(lines.join("\n"));
  return PASSED;
}
