// Builds dist/: the command and the library as one bundle split into chunks, and their type declarations.
// With --no-types it skips the declarations, which running the command does not need.
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { bundleCucumber } from "./bundle-cucumber.mjs";
import { writeLicences } from "./write-licences.mjs";
import { writeTypes } from "./write-types.mjs";

const root = join(dirname(fileURLToPath(import.meta.url)), "..");
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// One file loads several times faster than hundreds, so what every run needs is bundled.
const BUNDLED = ["@cucumber/cucumber", "commander"];

// The bundled CommonJS code expects these. Every chunk lies directly in dist/, so they hold for all.
const COMMONJS = `import { createRequire as __createRequire } from "node:module";
import { fileURLToPath as __fileURLToPath } from "node:url";
const require = __createRequire(import.meta.url), __filename = __fileURLToPath(import.meta.url), __dirname = __fileURLToPath(new URL(".", import.meta.url));`;

node("scripts/generate-parser.mjs");
rmSync(join(root, "dist"), { recursive: true, force: true });

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    cli: "src/cli/main.ts",
    index: "src/index.ts",
    cucumber: "src/cli/cucumber/library.ts",
    // cucumber-js forks a file of this name for each parallel worker, which then imports the next.
    run_worker: "@cucumber/cucumber/lib/runtime/parallel/run_worker",
    "worker-support": "src/cli/worker-support.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
  banner: { js: COMMONJS },
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  plugins: [bundleCucumber(root)],
});
chmodSync(join(root, "dist/cli.js"), 0o755);
writeLicences(root, Object.keys(metafile.inputs));

if (!process.argv.includes("--no-types")) writeTypes(root);
