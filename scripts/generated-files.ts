// The files that are made from the source: the list of supported functions, and the steps for editors. --write saves them.
import { readFileSync, writeFileSync } from "node:fs";
import { FAMILIES } from "../src/engine/embedded/functions/function-table.js";
import { BUILT_IN_STEPS } from "../src/steps/built-in-steps.js";

const HEADING = "## Functions\n";
const PAGE = new URL("../docs/supported.md", import.meta.url);

const code = (name: string): string => `\`${name.replaceAll("|", "\\|")}\``;

function withFunctionList(page: string): string {
  const rows = Object.entries(FAMILIES).map(
    ([family, entries]) =>
      `| ${family} | ${entries
        .flatMap((entry) => entry.names)
        .sort()
        .map(code)
        .join(" ")} |\n`,
  );
  const note =
    "`npm run docs` writes this list from the function table. A function may still refuse an unusual argument. Spark's other functions are refused, and a name that Spark lacks too fails with `UNRESOLVED_ROUTINE`.";
  return `${page.slice(0, page.indexOf(HEADING))}${HEADING}\n${note}\n\n| Family | Functions |\n|---|---|\n${rows.join("")}`;
}

const expressionOf = (example: string): string =>
  example
    .replace(/"[^"]*"/g, "{string}")
    .replace(/\d+\.\d+/, "{float}")
    .replace(/\d+/, "{int}");

/** An editor offers the expressions, and knows every other spelling by the patterns. */
function editorSteps(): string {
  const lines = BUILT_IN_STEPS.flatMap(({ keyword, pattern, examples }) =>
    [...new Set(examples.map((example) => JSON.stringify(expressionOf(example)))), String(pattern)].map(
      (wording) => `${keyword}(${wording}, () => {});\n`,
    ),
  );
  return `// sparkin's built-in steps, for an editor to complete. It is never run. \`npm run docs\` writes it.\n${lines.join("")}`;
}

export const generatedFiles = (): [file: URL, text: string][] => [
  [PAGE, withFunctionList(readFileSync(PAGE, "utf8"))],
  [new URL("../editor/steps.js", import.meta.url), editorSteps()],
];

if (process.argv.includes("--write")) for (const [file, text] of generatedFiles()) writeFileSync(file, text);
