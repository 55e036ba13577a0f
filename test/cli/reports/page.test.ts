import { statSync } from "node:fs";
import { join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { expect, test } from "vitest";
import { openPage } from "../../support/browser.js";
import { feature, project } from "../../support/project.js";

const MARKUP = `<img src=x onerror=alert(1)></script></template>]]>]]>&amp;`;
const JOB = "SELECT id, amount * 2 AS total, name FROM orders WHERE amount < 100 -- </pre><u>";

const FEATURE = `Feature: Totals
  Finance sees what is **paid**, as an array<int>. ![chart](http://127.0.0.1:9/chart.png)

  Background:
    Given a table "orders":
      | id | amount | name |
      | 1  | 10     | Ann  |
      | 2  | 20     |      |
      | 3  | 20     | a\\|b |

  Scenario: Doubling
    Each amount is doubled.
    When I run "job.sql" with:
      | limit | 100 |
    Then the result has 3 rows
  Scenario: Wrong
    When I run "job.sql"
    Then the result is:
      | id | total | name |
      | 1  | 21    | Ann  |
      | 2  | 40    |      |
      | 9  | 5     | Zed  |

  Scenario: Nulls
    Then the table "orders" has no null "name"

  Scenario: Repeats
    Then the table "orders" has no duplicate "amount"

  Scenario: Order
    When I execute SQL "select id from orders order by id"
    Then the result is, in order:
      | id |
      | 3  |
      | 1  |
      | 2  |
`;

const scenario = (page: Page, name: string): Locator =>
  page.locator("section", { has: page.getByRole("heading", { name: `Scenario: ${name}` }) }).last();

async function figureOf(section: Locator): Promise<string[][]> {
  await section.locator("figure").waitFor();
  return section
    .locator("figure tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

async function report(files: Record<string, string>, ...flags: string[]) {
  const scratch = project(files);
  const run = await scratch.sparkin(".", "--format", "html:page.html", "--format", "junit:junit.xml", ...flags);
  expect(run).toMatchObject({ code: 1, stderr: "" });
  const file = join(scratch.folder, "page.html");
  return { page: await openPage(file), size: statSync(file).size, xml: scratch.read("junit.xml"), run };
}

/** Each test case as a real XML parser reads it. */
const readJunit = (page: Page, xml: string) =>
  page.evaluate((text) => {
    const parsed = new DOMParser().parseFromString(text, "application/xml");
    if (parsed.querySelector("parsererror")) throw new Error(parsed.querySelector("parsererror").textContent);
    return [...parsed.querySelectorAll("testcase")].map((test) => ({
      name: test.getAttribute("name"),
      message: test.querySelector("failure")?.getAttribute("message"),
      failure: test.querySelector("failure")?.textContent,
    }));
  }, xml);

test("the page shows descriptions, tables, SQL and the engine, and marks the wrong cells", async () => {
  const { page, xml, run } = await report({ "a.feature": FEATURE, "job.sql": JOB }, "--parallel", "2");
  const [passing, wrong] = [scenario(page, "Doubling"), scenario(page, "Wrong")];
  expect(await figureOf(wrong)).toEqual([
    ["", "id", "total", "name"],
    ["changed", "1", "21 → 20", "Ann"],
    ["missing", "9", "5", "Zed"],
    ["unexpected", "3", "40", "a|b"],
  ]);
  expect(await wrong.locator("td.wrong").allInnerTexts()).toEqual(["21 → 20"]);
  const colours = await wrong
    .locator("figure td")
    .evaluateAll((cells) => cells.map((cell) => getComputedStyle(cell).backgroundColor));
  expect(new Set(colours).size).toBe(4);
  expect(await wrong.innerText()).toContain("the result differs: 1 changed, 1 missing, 1 unexpected; 1 row matches");

  expect(await page.locator("p", { hasText: "Finance" }).innerText()).toBe(
    "Finance sees what is paid, as an array<int>. chart",
  );
  expect(await passing.locator("p").allInnerTexts()).toEqual(["Each amount is doubled.", "Ran on the embedded engine"]);
  const weights = await passing
    .locator("tr")
    .evaluateAll((rows) => rows.map((row) => getComputedStyle(row).fontWeight));
  // Only the given table has a heading: parameters have none.
  expect(weights).toEqual(["600", "400", "400", "400", "400"]);
  await wrong.getByText("The SQL of job.sql").click();
  expect(await page.locator(".job pre").allTextContents()).toEqual([JOB, JOB]);
  expect(await page.locator("#content").innerText()).not.toMatch(/figure-|hooks?\b|Attached/i);

  expect(await figureOf(scenario(page, "Nulls"))).toEqual([
    ["id", "amount", "name"],
    ["2", "20", "null"],
  ]);
  expect(await scenario(page, "Nulls").locator("td.wrong").allInnerTexts()).toEqual(["null"]);
  expect(await scenario(page, "Repeats").locator("td.wrong").allInnerTexts()).toEqual(["20"]);
  expect(await figureOf(scenario(page, "Order"))).toEqual([
    ["", "id"],
    ["row 3, expected as row 1", "3"],
  ]);

  // Cucumber draws the scenarios anew for each filter.
  await page.locator("label", { hasText: "passed" }).click();
  await passing.waitFor({ state: "detached" });
  expect([await page.locator(".badge").count(), await page.locator("figure").count()]).toEqual([4, 4]);

  const [first, second] = await readJunit(page, xml);
  expect(first).toEqual({ name: "Doubling" });
  expect(second.message).toContain("~ | 1  | 21 → 20 | Ann  |");
  expect(second.failure).toBe(`${second.message}\n\nat a.feature:18`);
  expect(run.stdout).toContain(second.message);
  expect(run.stdout).not.toContain(JOB);
});

test("markup and control characters stay text", async () => {
  const { page, xml } = await report({
    "a.feature": feature({
      [`cell ${MARKUP}`]: `Given a table "t":\n| ${MARKUP} |\n| ${MARKUP}\u0001 |\nThen the table "t" is:\n| ${MARKUP} |\n| <i>x</i> |`,
      rule: `Given a table "t":\n| <u> |\n| ${MARKUP} |\nThen the table "t" is empty`,
      "thrown \u0007": "When I throw",
      unknown: `When I ${MARKUP}`,
      shown: `When I execute SQL "select '<u>' || 'x' as c"\nThen I show the result`,
    }),
    "a.steps.mjs": `import { When } from "sparkin";
      When("I throw", function () {
        this.log("logged ${MARKUP}");
        throw new Error("${MARKUP} \\0 \\x1b \\uffff \\ufdd0 a\\ud800b 🙂");
      });`,
  });
  expect(await figureOf(scenario(page, "cell"))).toEqual([
    ["", MARKUP],
    ["changed", `<i>x</i> → ${MARKUP}<U+0001>`],
  ]);
  expect(await figureOf(scenario(page, "rule"))).toEqual([["<u>"], [MARKUP]]);
  await scenario(page, "thrown").getByText("Log", { exact: true }).click();
  expect(await scenario(page, "thrown").innerText()).toContain(`logged ${MARKUP}`);
  expect(await scenario(page, "shown").innerText()).toContain("| <u>x |");
  expect(await page.locator("#content :is(img, i, u, script)").count()).toBe(0);

  const [cell, , thrown, unknown] = await readJunit(page, xml);
  expect(cell.name).toBe(`cell ${MARKUP}`);
  const message = `${MARKUP} <U+0000> <U+001B> <U+FFFF> <U+FDD0> a<U+D800>b 🙂`;
  expect(thrown).toEqual({
    name: "thrown <U+0007>",
    message: expect.stringContaining(message),
    failure: expect.stringContaining(message),
  });
  expect(unknown.failure).toBe("no step has this wording\n\nat a.feature:17");
});

test("a mismatch of 100,000 rows is short, and its counts are true", async () => {
  const views =
    "create temp view a as select id, id as n from range(100000); create temp view b as select id, id + 1 as n from range(100000)";
  const { page, size, xml } = await report({
    "a.feature": feature({
      equals: `When I execute SQL "${views}"\nThen the table "a" equals the table "b"`,
      written: `When I execute SQL "select id from range(100000)"\nThen the result is:\n| id |\n${Array.from({ length: 1000 }, (_, id) => `| ${id} |`).join("\n")}`,
    }),
  });
  const written = scenario(page, "written");
  expect(await figureOf(written)).toHaveLength(21);
  const text = await written.innerText();
  for (const part of ["99000 unexpected; 1000 rows match", "… and 98980 more rows", "… and 800 more rows"])
    expect(text).toContain(part);
  expect(await figureOf(scenario(page, "equals"))).toHaveLength(21);
  const counts = /(\d+) changed, (\d+) missing, (\d+) unexpected; 0 rows\smatch/.exec(
    await scenario(page, "equals").innerText(),
  );
  expect([2, 3].map((side) => Number(counts?.[1]) + Number(counts?.[side]))).toEqual([100_000, 100_000]);
  // Cucumber's own script is a million bytes.
  expect(size).toBeLessThan(1_200_000);
  expect(xml.length).toBeLessThan(6000);
});

test("without the page, steps attach nothing", async () => {
  const scratch = project({ "a.feature": FEATURE, "job.sql": JOB });
  const { stdout } = await scratch.sparkin(".", "--format", "message", "--format", "junit:junit.xml");
  expect(stdout).toContain('"testRunFinished"');
  expect(stdout).not.toContain('"attachment"');
});
