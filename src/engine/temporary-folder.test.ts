import { rmSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { project } from "../../test/support/project.js";
import { openSession } from "../session/open-session.js";
import { makeTemporaryFolder } from "./temporary-folder.js";

test("with no temporary folder a query still runs, and making a folder fails in one sentence", async () => {
  const { folder } = project();
  rmSync(folder, { recursive: true });
  for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const spark = await openSession({ engine: "embedded" });
  onTestFinished(() => spark.close());
  expect(await spark.collect(await spark.sql("SELECT 1 AS n"))).toEqual([{ n: 1 }]);
  expect(() => makeTemporaryFolder()).toThrow(`the temporary folder ${folder} does not exist: set T`);
});
