import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/**
 * Writes dist/types: the declarations that index.d.ts leads to. tsc declares every module that the code reaches,
 * and complains of inner ones that are never published, so its verdict counts only if a needed file is missing.
 */
export function writeTypes(root) {
  const [all, kept] = [join(root, "dist/all-types"), join(root, "dist/types")];
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const run = spawnSync(process.execPath, [tsc, "--project", "tsconfig.types.json", "--outDir", all], { cwd: root });
  const needed = new Set(["index.d.ts"]);
  for (const file of needed) {
    if (!existsSync(join(all, file))) throw new Error(`tsc wrote no ${file}:\n${run.stdout}${run.stderr}`);
    cpSync(join(all, file), join(kept, file));
    const imports = readFileSync(join(all, file), "utf8").matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g);
    for (const [, module] of imports) needed.add(join(dirname(file), `${module}.d.ts`));
  }
  rmSync(all, { recursive: true });
}
