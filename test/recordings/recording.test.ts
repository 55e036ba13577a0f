import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { type Mode, Recording } from "./recording.js";

const folder = mkdtempSync(join(tmpdir(), "sparkin-recording-"));
const file = join(folder, "suite.jsonl");
afterAll(() => rmSync(folder, { recursive: true }));

/** Puts the questions, with the answers that asking would give. Resolves to what came back, and what was asked. */
async function run(
  mode: Mode,
  fresh: Record<string, unknown>,
  { given = "tables", dropStale = true, sampled = false } = {},
) {
  const recording = new Recording(file, mode, given);
  const asked: string[] = [];
  const answers = await recording.answers(Object.keys(fresh), {
    sampled,
    async ask(questions) {
      asked.push(...questions);
      return questions.map((question) => fresh[question]);
    },
  });
  recording.close({ dropStale });
  return { answers, asked };
}
const lines = () => readFileSync(file, "utf8").trim().split("\n").slice(1);

beforeEach(async () => {
  rmSync(file, { force: true });
  await run("complete", { b: 2, a: 1 });
});

test("a replay asks nothing, and names the command for an answer that is missing", async () => {
  expect(await run("replay", { a: 9 })).toEqual({ answers: [1], asked: [] });
  await expect(run("replay", { a: 1, c: 3 })).rejects.toThrow(/`npm run record`[\s\S]*"c"/);
});

test("completing asks only for what is missing, and drops what is stale unless the test failed", async () => {
  expect((await run("complete", { c: 3, a: 9 }, { dropStale: false })).asked).toEqual(["c"]);
  expect(lines()).toEqual(['["a",\t1]', '["b",\t2]', '["c",\t3]']);
  await run("complete", { c: 3 });
  expect(lines()).toEqual(['["c",\t3]']);
});

test("a check fails for an answer that has changed, which renewing replaces", async () => {
  await expect(run("check", { a: 9, b: 2 })).rejects.toThrow(/`npm run record:all`[\s\S]*recorded: 1\s+Spark: +9/);
  await run("renew", { a: 9, b: 2 });
  expect((await run("check", { a: 9, b: 2 })).asked).toEqual(["a", "b"]);
});

test("a check of a sampled suite asks for about a fifth", async () => {
  const many = Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`q${i}`, i]));
  await run("complete", many, { sampled: true });
  const { answers, asked } = await run("check", many, { sampled: true });
  expect(answers).toEqual(Object.values(many));
  expect(asked.length / 500).toBeCloseTo(0.2, 1);
});

test("an answer is void if the tables have changed, or a merge has left two", async () => {
  await expect(run("replay", { a: 1 }, { given: "other tables" })).rejects.toThrow("npm run record");
  appendFileSync(file, '["a",\t5]\n["b",\t2]\n');
  expect((await run("complete", { a: 1, b: 2 })).asked).toEqual(["a"]);
});

test("values come back exactly", async () => {
  const value = [2n ** 70n, -0, Number.NaN, -Infinity, new Uint8Array([0, 255]), 'a,\t"\n\ud800', [null]];
  await run("complete", { value });
  expect((await run("replay", { value: 0 })).answers).toStrictEqual([value]);
});
