import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../../test/support/project.js";
import { SparkinError } from "../errors.js";
import { JobFiles } from "./coverage/job-files.js";
import { findFeatures, findStepFiles } from "./find-sources.js";

test("a virtual environment holds none of the project's features or steps", () => {
  const { folder } = project({ "a.feature": "", "env/pyvenv.cfg": "", "env/b.feature": "", "env/support/c.js": "" });
  expect([...findFeatures([folder]), ...findStepFiles([folder])]).toEqual([join(folder, "a.feature")]);
});

test.skipIf(process.platform === "win32")("a link that leads nowhere is the user's mistake", () => {
  const { folder } = project();
  symlinkSync("gone", join(folder, "shop_steps.py"));
  expect(() => findStepFiles([folder])).toThrow(SparkinError);
});

test("a notebook among the named jobs counts though nothing ran it", () => {
  const { folder } = project({ "jobs/load.ipynb": "{}" });
  expect(new JobFiles({ jobs: [folder], paths: [] }).find()).toEqual([join(folder, "jobs", "load.ipynb")]);
});
