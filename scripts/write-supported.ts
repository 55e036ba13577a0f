// Rewrites the list of functions in docs/supported.md from the function table.
import { readFileSync, writeFileSync } from "node:fs";
import { FAMILIES } from "../src/engine/embedded/functions/function-table.js";

const HEADING = "## Functions\n";
export const PAGE = new URL("../docs/supported.md", import.meta.url);

const code = (name: string): string => `\`${name.replaceAll("|", "\\|")}\``;

export function withFunctionList(page: string): string {
  const rows = Object.entries(FAMILIES).map(
    ([family, entries]) =>
      `| ${family} | ${entries
        .flatMap((entry) => entry.names)
        .sort()
        .map(code)
        .join(" ")} |\n`,
  );
  const note =
    "`npm run docs` writes this list from the function table. A function may still refuse an unusual argument.";
  return `${page.slice(0, page.indexOf(HEADING))}${HEADING}\n${note}\n\n| Family | Functions |\n|---|---|\n${rows.join("")}`;
}

if (process.argv.includes("--write")) writeFileSync(PAGE, withFunctionList(readFileSync(PAGE, "utf8")));
