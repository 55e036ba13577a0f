import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transform } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";

test("the build changes spreads in code, and never in a string", async () => {
  const { code } = await transform(readFileSync(join(ROOT, "dist/bundle.js"), "utf8"), { minifyWhitespace: true });
  // Only a string keeps its spaces.
  expect(code.includes("__proto__:Object.prototype,...")).toBe(true);
  expect(
    code
      .split("__proto__: Object.prototype")
      .slice(1)
      .map((rest) => rest.slice(0, 60)),
  ).toEqual([]);
});
