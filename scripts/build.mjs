// Builds dist/: the command and the library as one bundle, a small file for each way in, and the type declarations.
// With --no-types it skips the declarations, which running the command does not need.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundleCucumber } from "./bundle-cucumber.mjs";
import { lazyDependencies } from "./lazy-dependencies.mjs";
import { writeLicences } from "./write-licences.mjs";
import { writeTypes } from "./write-types.mjs";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const write = (name, text) => writeFileSync(join(root, "dist", name), text);

/** What Node runs. */
const PROGRAMS = {
  cli: "./src/cli/main.ts",
  // cucumber-js forks a file of this name for each parallel worker, which then imports the next.
  run_worker: "@cucumber/cucumber/lib/runtime/parallel/run_worker",
  "worker-support": "./src/cli/worker-support.ts",
  mutation_worker: "./src/cli/mutate/worker.ts",
};
/** What projects import. */
const LIBRARIES = { index: "./src/index.ts", cucumber: "./src/cli/cucumber/library.ts" };

// One file loads several times faster than hundreds, so what every run needs is bundled.
const BUNDLED = ["@cucumber/cucumber", "commander"];

const OPTIONS = {
  absWorkingDir: root,
  format: "esm",
  platform: "node",
  target: "node20",
  legalComments: "none",
  metafile: true,
  write: false,
  logLevel: "warning",
};

/** The bundle is a script, since V8 can keep a script's compiled code on Node 20. Each module runs at first need. */
async function writeBundle() {
  const entries = (paths, load) =>
    Object.entries(paths).map(([name, path]) => `__entries["${name}"] = () => ${load}("${path}");`);
  const { metafile, outputFiles } = await build({
    ...OPTIONS,
    stdin: { contents: [...entries(PROGRAMS, "import"), ...entries(LIBRARIES, "require")].join(""), resolveDir: root },
    bundle: true,
    define: { "import.meta.url": "__url" },
    plugins: [
      bundleCucumber(root),
      lazyDependencies(
        root,
        Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
      ),
    ],
  });
  // A script has no import() of its own, so it borrows the loader's.
  const body = outputFiles[0].text.replace(/(?<![.\w$"'`])import\(/g, "__import(");
  // In Node 20, an object that begins with a spread gets a hidden class of its own, which slows all code that reads it.
  const quick = body.replace(/\{(\s+)\.\.\./g, "{$1__proto__: Object.prototype, ...");
  // V8 keeps a text with no other letters in half the memory, and reads it faster. esbuild leaves some in patterns.
  const ascii = quick.replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const script = `(function (__entries, require, __import, __url, __filename, __dirname) {"use strict";${ascii}})`;
  write("bundle.js", script);
  writeLicences(root, Object.keys(metafile.inputs));
  return createHash("sha256").update(script).digest("hex");
}

async function writeEntries(bundleHash) {
  const define = { BUNDLE_HASH: JSON.stringify(bundleHash) };
  write("loader.js", (await build({ ...OPTIONS, entryPoints: ["src/cli/loader.ts"], define })).outputFiles[0].text);
  for (const name of Object.keys(PROGRAMS))
    write(`${name}.js`, `#!/usr/bin/env node\nimport { run } from "./loader.js";\nawait run("${name}");\n`);
  chmodSync(join(root, "dist/cli.js"), 0o755);
  for (const [name, path] of Object.entries(LIBRARIES)) {
    const [{ exports }] = Object.values((await build({ ...OPTIONS, entryPoints: [path] })).metafile.outputs);
    write(`${name}.js`, `import { load } from "./loader.js";\nexport const { ${exports} } = load("${name}");\n`);
  }
}

execFileSync(process.execPath, ["scripts/generate-parser.mjs"], { cwd: root, stdio: "inherit" });
rmSync(join(root, "dist"), { recursive: true, force: true });
mkdirSync(join(root, "dist"));
await writeEntries(await writeBundle());
if (!process.argv.includes("--no-types")) writeTypes(root);
