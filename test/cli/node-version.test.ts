import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, ROOT } from "../support/project.js";

test("the command runs on the oldest Node in `engines`, and says in one sentence that an older one will not do", async () => {
  const { engines } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const [major, minor] = engines.node.replace(">=", "").split(".").map(Number);
  const where = project({
    "pose.cjs": 'Object.defineProperty(process.versions, "node", { value: process.env.POSE });',
  });
  const on = (POSE: string) => where.launch(["--version"], { NODE_OPTIONS: "--require ./pose.cjs", POSE }).done;
  const [oldest, older] = await Promise.all([on(`${major}.${minor}.0`), on(`${major}.${minor - 1}.9`)]);
  expect(oldest).toMatchObject({ code: 0, stderr: "" });
  expect(older).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(`^sparkin needs Node ${major}.${minor} .*\n$`),
  });
});
