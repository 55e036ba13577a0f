import { join } from "node:path";
import { expect, test } from "vitest";
import { openPage } from "../../support/browser.js";
import { PASSING, project } from "../../support/project.js";

test("a passing page lies open, and names its features and the engines that answered", async () => {
  const refused = `When I execute SQL "select java_method('java.lang.Math', 'abs', -1)"`;
  const scratch = project({
    "a.feature": `Feature: A\nScenario: a\n${PASSING}\n@spark\nScenario: b\n${PASSING}\nScenario: c\n${refused}`,
    "b.feature": `Feature: B <i>\nScenario: d\n${PASSING}`,
  });
  expect((await scratch.sparkin(".", "--engine", "both", "--format", "html:page.html")).code).toBe(0);
  const page = await openPage(join(scratch.folder, "page.html"));
  await page.getByText("What the embedded engine refused").click();
  await page.getByText("Scenario: d").waitFor();
  expect(await page.locator(".feature").allInnerTexts()).toEqual(["A", "B <i>"]);
  expect(await page.locator(".badge").allInnerTexts()).toEqual([
    "Ran on Spark and the embedded engine",
    "Ran on Spark",
    "Ran on Spark only",
    "Ran on Spark and the embedded engine",
  ]);
  expect(await page.locator("details[open]").innerText()).toContain("java_method");
});
