import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SparkinError } from "../errors.js";
import { PASSED } from "./exit.js";

const FILES = {
  "takings.feature": `Feature: Takings by shop

  Scenario: Cancelled sales do not count
    Given a table "sales":
      | shop   | amount: decimal(8,2) | cancelled |
      | Leeds  | 12.50                | false     |
      | Leeds  | 3.25                 | false     |
      | Leeds  | 40.00                | true      |
      | Oxford | 8.00                 | false     |
    When I run "takings.sql"
    Then the result is:
      | shop   | takings |
      | Leeds  | 15.75   |
      | Oxford | 8.00    |
`,
  "takings.sql": `SELECT shop, sum(amount) AS takings
FROM sales
WHERE NOT cancelled
GROUP BY shop
`,
};

/** `sparkin init [DIR]`. */
export function initCommand(dir: string): number {
  const folder = join(dir, "features");
  for (const [name, text] of Object.entries(FILES)) {
    const path = join(folder, name);
    if (existsSync(path)) {
      console.log(`kept  ${path}, which is there already`);
      continue;
    }
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
    } catch (error) {
      throw new SparkinError(`cannot write ${path}: ${(error as Error).message}`);
    }
    console.log(`wrote ${path}`);
  }
  console.log(`\nRun it with: sparkin${folder === "features" ? "" : ` ${/\s/.test(folder) ? `"${folder}"` : folder}`}`);
  return PASSED;
}
