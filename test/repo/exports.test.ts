import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";

const INDEX = join(ROOT, "dist/types/index.d.ts");

const statementsOf = (file: string): string[] =>
  readFileSync(file, "utf8")
    .replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "")
    .split(/\n(?=export|import|declare|type|interface)/);

/** The declaration of a name, and of every name of the package that it mentions. */
function declarations(file: string, name: string, found: Map<string, string>): void {
  if (found.has(name)) return;
  for (const statement of statementsOf(file)) {
    const [, names, from] = /^(?:import|export) (?:type )?\{(.*)\} from "(\..*)\.js"/.exec(statement) ?? [];
    if (names?.split(/\W+/).includes(name)) declarations(join(dirname(file), `${from}.d.ts`), name, found);
    if (/(?:class|interface|type|const|function) (\w+)/.exec(statement)?.[1] !== name || from) continue;
    found.set(name, statement.trim());
    for (const word of statement.match(/\b[A-Z]\w+/g) ?? []) declarations(file, word, found);
  }
}

// Whatever is public stays so. After a deliberate change, run: npm test -- exports --update
test("the public exports are those of the committed report", async () => {
  const values = Object.keys(await import(pathToFileURL(join(ROOT, "dist/index.js")).href));
  const found = new Map<string, string>();
  for (const name of readFileSync(INDEX, "utf8").match(/\w+(?=,| \})/g)) declarations(INDEX, name, found);
  const report = [`Values: ${values.join(", ")}`, readFileSync(INDEX, "utf8").trim(), ...found.values()].join("\n\n");
  await expect(`${report}\n`).toMatchFileSnapshot("exports.txt");
});
