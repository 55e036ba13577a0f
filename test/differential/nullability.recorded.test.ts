import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { embeddedEngine } from "../../src/engine/embedded/embedded-engine.js";
import { nullabilityText } from "./judge.js";
import { recordedOutcomes } from "./story.js";

// Both engines run the lines of nullability.sql in one session. The embedded one must know every part of every column,
// unless the line ends in "-- partly unknown".
const DOUBT = " -- partly unknown";
const ROWS = "SELECT 1 AS id, array(1) AS a, map('k', named_struct('x', 1)) AS m";
const statements = readFileSync(new URL("nullability.sql", import.meta.url), "utf8")
  .trim()
  .split("\n");

async function tell(session) {
  const folder = mkdtempSync(join(tmpdir(), "sparkin-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "a.json"), '{"id":1,"a":[{"x":1}]}\n');
  const table = await session.run(ROWS);
  await session.load(["given"], table);
  await session.load(["stored"], table, { stored: true });
  await session.load(["loaded"], ROWS);
  const all = [];
  for (const line of statements) {
    const sql = line.replace(DOUBT, "").replace("${folder}", folder.replaceAll(sep, "/"));
    const result = await session.run(sql, { withNullability: true });
    all.push(nullabilityText(result?.nullability));
  }
  return all;
}

test("columns and their parts are nullable where they are on Spark", async () => {
  const embedded = await embeddedEngine().open();
  onTestFinished(() => embedded.close());
  const ours = await tell(embedded);
  const theirs = await recordedOutcomes("stories/nullability", [ROWS], statements, tell);
  for (const [step, sql] of statements.entries()) {
    const known = [...ours[step]].map((mark, i) => (mark === "~" ? theirs[step][i] : mark)).join("");
    expect.soft(known, sql).toBe(theirs[step]);
    expect.soft(ours[step].includes("~"), `${sql} gives ${ours[step]}`).toBe(sql.endsWith(DOUBT));
  }
});

test("nullability is worked out only when it is asked for", async () => {
  const embedded = await embeddedEngine().open();
  onTestFinished(() => embedded.close());
  expect(await embedded.run(ROWS)).not.toHaveProperty("nullability");
});

test("a query that was loaded in the other ANSI mode leaves in doubt what rests on the mode", async () => {
  const embedded = await embeddedEngine().open();
  onTestFinished(() => embedded.close());
  await embedded.load(["loaded"], "SELECT 1.5 + 1.5 AS total, 1 AS one");
  await embedded.set("spark.sql.ansi.enabled", "false");
  const { nullability } = await embedded.run("TABLE loaded", { withNullability: true });
  expect(nullabilityText(nullability)).toBe("~,!");
});
