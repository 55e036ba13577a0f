import { expect, test } from "vitest";
import { feature, project } from "../../support/project.js";

test("on both engines, --update writes Spark's rows unless the two disagree", async () => {
  const is = (sql: string) => `When I execute SQL "${sql}"\n    Then the result is:`;
  const text = feature({
    agreed: is("select 1.50 as n"),
    refused: is("select java_method('java.lang.Math', 'abs', -1) as n"),
    disputed: is("select current_timestamp() as n"),
  });
  const scratch = project({ "a.feature": text });
  const { code, stdout } = await scratch.sparkin("a.feature", "--update", "--engine", "both");
  const [agreed, refused, rest] = text.split(/(?<=is:\n)/);
  expect(scratch.read("a.feature")).toBe(
    `${agreed}      | n    |\n      | 1.50 |\n${refused}      | n |\n      | 1 |\n${rest}`,
  );
  expect(stdout).toContain("Not updated a.feature:13: the two engines disagree");
  expect(code).toBe(1);
});
