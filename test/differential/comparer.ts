import { embeddedEngine } from "../../src/engine/embedded/embedded-engine.js";
import type { Nullability } from "../../src/engine/engine.js";
import { type Case, queryOf, type Settings } from "./case.js";
import { judge, judgeAlone, type Mismatch } from "./judge.js";
import type { Oracle, Tried } from "./oracle.js";
import { type Fixture, type Outcome, Sessions } from "./outcome.js";

export interface Difference extends Mismatch {
  readonly case: Case;
}

export interface Comparison {
  readonly total: number;
  readonly differences: readonly Difference[];
  readonly refusals: readonly { readonly case: Case; readonly construct: string }[];
  /** The columns of the answers, and those of them whose nullability is known in every part. */
  readonly columns: { readonly total: number; readonly known: number };
}

const isKnown = ({ nullable, parts }: Nullability): boolean => nullable !== undefined && parts.every(isKnown);

/** Runs cases on the embedded engine, and holds what it answers against Spark. */
export class Comparer {
  readonly spark: Oracle;
  readonly #embedded: Sessions;
  /** The cases are small enough to be interpreted, so DuckDB gets those with rows as well. */
  readonly #onDuckDb: Sessions;

  constructor(spark: Oracle, fixture?: Fixture) {
    this.spark = spark;
    this.#embedded = new Sessions(embeddedEngine(), fixture);
    this.#onDuckDb = new Sessions(embeddedEngine({ interprets: false }), fixture);
  }

  askEmbedded(query: string, settings: Settings = {}): Promise<Outcome> {
    return this.#embedded.ask(query, settings);
  }

  async compare(cases: readonly Case[]): Promise<Comparison> {
    const tried: Tried[] = [];
    for (const one of cases) tried.push(await this.#try(one));
    const outcomes = await this.spark.outcomes(tried);
    const differences: Difference[] = [];
    const refusals: Comparison["refusals"][number][] = [];
    for (const each of tried) {
      const { case: one, embedded } = each;
      const judged = (ours: Outcome) =>
        judgeAlone(one, ours) ??
        (ours.kind === "refusal" ? undefined : judge(one, ours, outcomes.get(each) as Outcome));
      const mismatch =
        judged(embedded) ??
        (embedded.kind === "rows" ? judged(await this.#onDuckDb.ask(queryOf(one), one.settings)) : undefined);
      if (mismatch) differences.push({ ...mismatch, case: one });
      else if (embedded.kind === "refusal") refusals.push({ case: one, construct: embedded.construct });
    }
    const columns = tried.flatMap(({ embedded }) => (embedded.kind === "rows" && embedded.result.nullability) || []);
    const known = columns.filter(isKnown).length;
    return { total: cases.length, differences, refusals, columns: { total: columns.length, known } };
  }

  /** Where only a column's name is refused, an alias lets its value be compared. */
  async #try(one: Case): Promise<Tried> {
    const embedded = await this.askEmbedded(queryOf(one), one.settings);
    const lacksName = embedded.kind === "refusal" && embedded.construct.includes("give it an alias");
    if (!lacksName || "query" in one) return { case: one, embedded };
    const aliased = { ...one, expression: `${one.expression} AS aliased` };
    return { case: aliased, embedded: await this.askEmbedded(queryOf(aliased), one.settings) };
  }

  async close(): Promise<void> {
    await this.#embedded.close();
    await this.#onDuckDb.close();
    await this.spark.close();
  }
}
