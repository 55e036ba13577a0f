import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { codeBlocks } from "../support/manual.js";
import { project, ROOT, start } from "../support/project.js";

async function succeed(cwd: string, [program, ...args]: string[], env = {}): Promise<string> {
  const run = await start(program, args, cwd, env).done;
  expect(run.code, `${program} ${args.join(" ")}\n${run.output}`).toBe(0);
  return run.stdout;
}

const npm = (...args: string[]) => [process.execPath, process.env.npm_execpath, ...args];
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline"];

/** A repository of the files as they are now, committed or not. */
async function freshRepository(): Promise<string> {
  const { folder } = project();
  const listed = await succeed(ROOT, ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  const deleted = (await succeed(ROOT, ["git", "ls-files", "-z", "--deleted"])).split("\0");
  for (const file of listed.split("\0").filter((name) => !deleted.includes(name)))
    cpSync(join(ROOT, file), join(folder, file));
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "--message=Test"]]) await succeed(folder, [...git, ...args]);
  return folder;
}

/** Installs the package in an empty folder. Its `run` has Node alone on the PATH: no Java and no Python. */
async function install(from: string) {
  const scratch = project({ "package.json": '{ "type": "module" }' });
  await succeed(scratch.folder, npm("install", ...QUIET, from));
  const bin = join(dirname(scratch.folder), "bin");
  mkdirSync(bin);
  symlinkSync(process.execPath, join(bin, "node"));
  const env = { PATH: bin, JAVA_HOME: "", VIRTUAL_ENV: "", SPARKIN_CACHE: join(bin, "cache") };
  const run = (command: string[], cwd = ".") => succeed(join(scratch.folder, cwd), command, env);
  const command = join(scratch.folder, "node_modules/.bin/sparkin");
  return { ...scratch, run, command, env };
}

test("the tarball installs elsewhere, and runs the examples and the README with no Java or Python", async () => {
  const packed = project().folder;
  // Packing builds, so it happens in a copy: other tests are using dist/.
  const copy = await freshRepository();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  await succeed(copy, npm("pack", "--pack-destination", packed));
  const { folder, write, run, command, env } = await install(join(packed, readdirSync(packed)[0]));
  expect(readdirSync(join(folder, "node_modules/sparkin"))).not.toContain("examples");

  write("parcels/late.feature", codeBlocks("README.md", "gherkin")[0]);
  write("parcels/late.sql", codeBlocks("README.md", "sql")[0]);
  expect(readdirSync(join(folder, "node_modules/sparkin/editor"))).toEqual(["steps.js"]);
  const failing = await start(command, ["parcels", "--format", "html:r.html", "--format", "junit:r.xml"], folder, env)
    .done;
  expect(failing.stdout).toContain(codeBlocks("README.md", "text")[0]);

  const noSpark = await start(command, ["parcels", "--engine", "spark"], folder, env).done;
  expect(noSpark).toMatchObject({ code: 2, stderr: expect.stringMatching(/Java|Python/) });

  cpSync(join(ROOT, "examples"), folder, { recursive: true, filter: (path) => !path.includes("node_modules") });
  const printed = [];
  for (const line of codeBlocks("examples/house-prices/README.md", "sh").join("").trim().split("\n")) {
    printed.push(await run([command, ...line.split(" ").slice(1)], "house-prices"));
  }
  expect(printed[0]).toContain("2 passed");
  expect(printed[2]).toMatch(/LEEDS +\| 2022 \| 2 +\| 251750\.0/);
  expect(printed[2]).not.toContain("TRURO");

  symlinkSync(join(ROOT, "node_modules/vitest"), join(folder, "node_modules/vitest"));
  write("text.txt", "to be, or not to be to");
  expect(await run([command, "--parallel", "2"], "word-count")).toContain("2 passed");
  expect(await run(["node", "../node_modules/vitest/vitest.mjs", "run"], "word-count")).toContain("2 passed");
  expect(await run(["node", "../node_modules/.bin/jiti", "wc.ts", "../text.txt"], "word-count")).toMatch(
    /^ +3 to\n +2 be\n/,
  );

  write(
    "typed.ts",
    'import { When } from "sparkin";\nWhen("x", function () {\n// @ts-expect-error\nthis.spark.table(1);\nthis.mine = 1; });',
  );
  const types = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  const files = ["typed.ts", "word-count/wc.ts", "word-count/features/word-count.steps.ts"];
  const tsc = [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc")];
  await succeed(folder, [...tsc, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", ...types, ...files]);
});

test("a git URL installs elsewhere, and runs a feature with no Java or Python", async () => {
  const { run, command } = await install(`git+${pathToFileURL(await freshRepository())}`);
  await run([command, "init"]);
  expect(await run([command])).toContain("1 passed");
});

test.for([
  [["start"], "2 scenarios: 2 passed"],
  [["test", "--", "test/repo/exports.test.ts"], "1 passed"],
] as const)("npm %j works as the first command in a fresh clone", async ([args, says]) => {
  expect(await succeed(await freshRepository(), npm(...args))).toContain(says);
});
