import fc from "fast-check";
import { expect, test } from "vitest";
import type { EngineSession } from "../../../src/engine/engine.js";
import { NeedsSpark, SparkError } from "../../../src/errors.js";
import { parseStatement } from "../../../src/sql/parse.js";
import { walk } from "../../../src/sql/walk.js";
import { digest } from "../../differential/random.js";
import { lazySpark } from "../../recordings/lazy-spark.js";
import { recordingOf, unrecorded } from "../../recordings/recording.js";
import { mutate } from "./mutate.js";
import { printStatement } from "./print.js";
import { SEEDS } from "./seeds.js";

const SEED = Number(process.env.PARSER_SEED ?? 1);
const MUTANTS = Number(process.env.PARSER_MUTANTS ?? 150);
/** The parser leaves the text inside a date or an interval to the engine. */
const BAD_LITERAL = /^INVALID_(?:TYPED_LITERAL|INTERVAL_FORMAT)/;

/** Otherwise Spark evaluates VALUES as it parses. */
const SETTINGS = { "spark.sql.parser.eagerEvalOfUnresolvedInlineTable": "false" };

/** EXPLAIN shows the plan that the parser made, even if no name in it resolves, and runs nothing. */
async function sparkReading(spark: EngineSession, sql: string): Promise<{ plan?: string; condition?: string }> {
  try {
    const explained = String((await spark.run(`EXPLAIN EXTENDED ${sql}`))?.rows[0]?.[0]);
    const plan = explained.split("== Analyzed")[0].replace(/#\d+L?|posparameter\(\d+\)/g, "");
    // Plans are long, and only compared with each other.
    return { plan: digest(plan).slice(0, 12) };
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    return { condition: error.condition ?? error.message };
  }
}

function ourReading(sql: string) {
  try {
    const tree = parseStatement(sql);
    let [whole, printable] = [true, true];
    walk(tree, (node) => {
      if (node.kind.startsWith("other") || node.kind === "parameter") whole = false;
      // The tree keeps only part of these, and gives a bare FROM a star that Spark's plan lacks.
      if (node.kind === "select" && (node.hints.length > 0 || node.items[0].end === node.items[0].start))
        printable = false;
      if (node.kind === "pipe" || "replaceWhere" in node || "evolves" in node) printable = false;
      if (node.kind === "query" && node.arrangeBy.length > 0) printable = false;
    });
    if (!whole) return undefined;
    return { printed: printable && !/LIMIT ALL/i.test(sql) ? printStatement(tree) : undefined };
  } catch (error) {
    if (error instanceof NeedsSpark) return undefined;
    if (error instanceof SparkError) return { condition: error.condition };
    throw error;
  }
}

async function disagreements(suite: string, statements: readonly string[]): Promise<string[]> {
  const recording =
    process.env.PARSER_SEED || process.env.PARSER_MUTANTS ? unrecorded() : recordingOf(`parser/${suite}`);
  const spark = lazySpark({ settings: SETTINGS });
  const theirReading = (sql: string) => recording.answer(sql, async () => sparkReading(await spark(), sql));
  const found: string[] = [];
  for (const sql of statements) {
    const ours = ourReading(sql);
    const theirs = await theirReading(sql);
    if (BAD_LITERAL.test(theirs.condition ?? "")) continue;
    if (ours?.condition !== theirs.condition)
      found.push(`${sql}: ours ${ours?.condition}, Spark's ${theirs.condition}`);
    else if (ours?.printed && (await theirReading(ours.printed)).plan !== theirs.plan) {
      found.push(`${sql}: Spark does not read it as ${ours.printed}`);
    }
  }
  return found;
}

function mutants(wanted: (sql: string) => boolean): string[] {
  const numbers = fc.sample(fc.noBias(fc.infiniteStream(fc.noBias(fc.nat()))), { seed: SEED, numRuns: 1 })[0];
  const below = (limit: number) => numbers.next().value % limit;
  const found = new Set<string>();
  while (found.size < MUTANTS) {
    const sql = mutate(SEEDS[below(SEEDS.length)], SEEDS[below(SEEDS.length)], below);
    if (wanted(sql)) found.add(sql);
  }
  return [...found];
}

test("every rule of the grammar means what it means to Spark", async () => {
  expect(SEEDS.filter((sql) => ourReading(sql) === undefined || ourReading(sql)?.condition)).toEqual([]);
  expect(await disagreements("rules", SEEDS)).toEqual([]);
});

test("garbled SQL that the parser accepts, Spark accepts with the same meaning", async () => {
  expect(
    await disagreements(
      "accepted",
      mutants((sql) => "printed" in (ourReading(sql) ?? {})),
    ),
  ).toEqual([]);
});

test("garbled SQL that the parser calls an error, Spark rejects with the same condition", async () => {
  // After EXPLAIN, Spark's furthest reading of a bad first word may differ.
  const isError = (sql: string) => /^(?:SELECT|WITH|INSERT) /.test(sql) && ourReading(sql)?.condition !== undefined;
  expect(await disagreements("rejected", mutants(isError))).toEqual([]);
});
