import { join } from "node:path";
import { expect, test } from "vitest";
import { feature, PASSING, project } from "../support/project.js";

test("with no Java, a refusal stands, and the other scenarios still run", async () => {
  const refused = `When I execute SQL "SELECT java_method('java.lang.Math', 'abs', -1)"`;
  const order = 'When I execute SQL "SELECT 1 AS n UNION SELECT 2"\nThen the result is, in order:\n| n |\n| 1 |\n| 2 |';
  const scratch = project({
    "features/a.feature": feature({ refused: `${refused}\nThen it fails`, order, passes: PASSING }),
  });
  const nowhere = join(scratch.folder, "nowhere");
  const { code, stdout } = await scratch.launch([], { JAVA_HOME: nowhere, SPARKIN_CACHE: nowhere }).done;
  expect(stdout).toMatch(/java_method needs Spark: there is none to be had\. .*JAVA_HOME.*\n\nfeatures.a\.feature:3:/);
  expect(stdout).toMatch(/the order of the rows of the result needs Spark: there is none to be had/);
  expect(stdout).toMatch(/3 scenarios: 1 passed, 2 .*\(embedded, /);
  expect(code).toBe(1);
});
