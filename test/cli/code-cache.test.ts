import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, ROOT, start } from "../support/project.js";

test("compiled code is kept between runs, grows with what they use, and is replaced when it is of no use", async () => {
  const { folder } = project();
  const dist = join(folder, "dist");
  cpSync(join(ROOT, "dist"), dist, { recursive: true, filter: (path) => !path.includes(".cache") });
  cpSync(join(ROOT, "package.json"), join(folder, "package.json"));
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const run = async (...args: string[]) => {
    expect(await start(process.execPath, ["dist/cli.js", ...args], folder).done).toMatchObject({ code: 0, stderr: "" });
    const [name = "", ...others] = readdirSync(dist).filter((file) => file.includes(".cache"));
    expect(others).toEqual([]);
    const { size, mtimeMs } = statSync(join(dist, name));
    return { path: join(dist, name), size, mtimeMs };
  };

  const little = await run("init");
  const full = await run();
  expect(full.size).toBeGreaterThan(little.size);
  expect(await run()).toEqual(full);

  const good = readFileSync(full.path);
  const ofAnotherBuild = Buffer.concat([Buffer.from("another"), good]);
  const zeroed = Buffer.from(good).fill(0, 8192, 65_536);
  for (const bad of [good.subarray(0, 2000), ofAnotherBuild, zeroed]) {
    writeFileSync(full.path, bad);
    expect((await run()).size).toBeGreaterThan(little.size);
    expect(readFileSync(full.path).equals(bad)).toBe(false);
    expect(readFileSync(full.path).subarray(0, 64)).toEqual(good.subarray(0, 64));
  }
});
