import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { project } from "../../../test/support/project.js";
import { withCache } from "./transpile-cache.js";

test("transpiled code is kept, and made again when it is damaged or its source changes", () => {
  const { folder } = project();
  for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const transform = withCache(({ source }) => ({ code: `${source} ${randomUUID()}` }), "1");
  const load = (source = "a") => transform({ source, filename: "job.ts" }).code;
  let last = load();
  expect(load()).toBe(last);
  const [cache] = readdirSync(folder).map((name) => join(folder, name));
  const [file] = readdirSync(cache).map((name) => join(cache, name));
  for (const damage of [(good) => good.fill(0, 70, 75), (good) => good.subarray(0, 80), () => "garbage"]) {
    writeFileSync(file, damage(readFileSync(file)));
    const made = load();
    expect(made).toMatch(/^a [\w-]{36}$/);
    expect([made === last, load()]).toEqual([false, made]);
    last = made;
  }
  expect(load("b")).toMatch(/^b /);
});
