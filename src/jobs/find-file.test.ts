import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { project } from "../../test/support/project.js";
import { findFile } from "./find-file.js";

const disk = vi.hoisted(() => ({ forgives: false }));

// Only the question whether a path is there is answered as macOS would. The listings are the disk's own.
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const existsSync = (path: string) =>
    disk.forgives ? fs.existsSync(path.replace(/jobs.revenue\.sql$/i, "jobs/Revenue.sql")) : fs.existsSync(path);
  return { ...fs, existsSync };
});

test("a name in the wrong case gets one warning where the disk forgives it, and the true path", () => {
  const { folder } = project({ "jobs/Revenue.sql": "" });
  const warn = vi.spyOn(console, "error").mockImplementation(() => {});
  const find = (name: string) => findFile(name, { others: [folder] }, "the job").path;
  disk.forgives = true;
  const paths = ["./jobs/../jobs/Revenue.sql", "Jobs/revenue.sql", "Jobs/revenue.sql"].map(find);
  expect(new Set(paths)).toEqual(new Set([join(folder, "jobs", ...readdirSync(join(folder, "jobs")))]));
  expect(warn.mock.calls).toEqual([[expect.stringContaining('job "Jobs/revenue.sql" is spelt "jobs/Revenue.sql"')]]);
});

test.runIf(process.platform === "linux")("where the disk does not, the error has the right spelling", () => {
  const { folder } = project({ "jobs/Revenue.sql": "" });
  disk.forgives = false;
  expect(() => findFile("JOBS/revenue.sql", { others: [folder] }, "the job")).toThrow('mean "jobs/Revenue.sql"?');
});
