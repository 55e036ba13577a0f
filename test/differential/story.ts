import { valueKey } from "../../src/engine/embedded/expressions/ordering.js";
import type { EngineSession } from "../../src/engine/engine.js";
import { NeedsSpark, SparkError } from "../../src/errors.js";
import { structOf, typeText } from "../../src/types/data-types.js";
import { lazySpark } from "../recordings/lazy-spark.js";
import { recordingOf } from "../recordings/recording.js";

// A story is a list of statements, told to each engine in one session.

/** What each statement gives, in turn. */
export async function outcomes(session: EngineSession, statements: readonly string[]): Promise<unknown[]> {
  const all: unknown[] = [];
  for (const sql of statements) {
    try {
      const result = await session.run(sql);
      all.push(result ? { type: typeText(structOf(result.columns)), rows: result.rows.map(valueKey).sort() } : "done");
    } catch (error) {
      if (error instanceof NeedsSpark) all.push({ refused: error.construct });
      else if (error instanceof SparkError) all.push({ error: error.condition ?? null });
      else throw error;
    }
  }
  return all;
}

/** What `tell` gave on Spark. Each statement rests on the fixture and those before it, so any change has all asked again. */
export function recordedOutcomes(
  suite: string,
  fixture: readonly string[],
  statements: readonly string[],
  tell: (spark: EngineSession) => Promise<unknown[]>,
) {
  const spark = lazySpark();
  return recordingOf(suite, [...fixture, statements]).answers([...statements.keys()], {
    label: (step) => [String(step).padStart(3, "0"), statements[step] ?? ""],
    async ask(steps) {
      const all = await tell(await spark());
      return steps.map((step) => all[step]);
    },
  });
}
