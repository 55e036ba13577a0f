import { embeddedEngine } from "../../src/engine/embedded/embedded-engine.js";
import type { QueryResult } from "../../src/engine/engine.js";
import { sparkEngine } from "../../src/engine/spark/spark-engine.js";
import { AnswerCache } from "./answer-cache.js";
import { type Case, type ExpressionCase, queryOf, type Settings, sharedQuery } from "./case.js";
import { judge, judgeAlone, type Mismatch } from "./judge.js";
import { type Fixture, type Outcome, Sessions } from "./outcome.js";

export interface Difference extends Mismatch {
  readonly case: Case;
}

export interface Comparison {
  readonly total: number;
  readonly differences: readonly Difference[];
  readonly refusals: readonly { readonly case: Case; readonly construct: string }[];
}

interface Answered<C extends Case = Case> {
  readonly case: C;
  readonly embedded: Outcome;
}

const BATCH_SIZE = 50;

/** One case's part of the answer to a shared query. */
function partOf(result: QueryResult, one: ExpressionCase, position: number): Outcome {
  const pick = <T>(items: readonly T[]): T[] =>
    items.filter((_, i) => (one.key ? i === 0 || i === position + 1 : i === position));
  return { kind: "rows", result: { ...result, columns: pick(result.columns), rows: result.rows.map(pick) } };
}

/** Runs cases on both engines. Spark is the slow one, so it is asked only what the embedded engine answers. */
export class Comparer {
  readonly #embedded: Sessions;
  readonly #spark: Sessions;
  #cache: AnswerCache | undefined;

  private constructor(fixture: Fixture | undefined) {
    this.#embedded = new Sessions(embeddedEngine(), fixture);
    this.#spark = new Sessions(sparkEngine({}), fixture);
  }

  static async open({
    cache = !process.env.CI,
    fixture,
  }: {
    cache?: boolean;
    fixture?: Fixture;
  } = {}): Promise<Comparer> {
    const comparer = new Comparer(fixture);
    const version = cache ? await comparer.askSpark("SELECT version()") : undefined;
    if (version?.kind === "rows")
      comparer.#cache = new AnswerCache(`${version.result.rows[0]?.[0]}${fixture?.version ?? ""}`);
    return comparer;
  }

  askEmbedded(query: string, settings: Settings = {}): Promise<Outcome> {
    return this.#embedded.ask(query, settings);
  }

  async askSpark(query: string, settings: Settings = {}): Promise<Outcome> {
    const known = this.#cache?.get(query, settings);
    if (known) return known;
    const outcome = await this.#spark.ask(query, settings);
    this.#cache?.set(query, settings, outcome);
    return outcome;
  }

  async compare(cases: readonly Case[]): Promise<Comparison> {
    const differences: Difference[] = [];
    const refusals: Comparison["refusals"][number][] = [];
    const alone: Answered[] = [];
    const batches = new Map<string, Answered<ExpressionCase>[]>();
    for (const given of cases) {
      const { case: one, embedded } = await this.#answered(given);
      const query = queryOf(one);
      const mismatch = judgeAlone(one, embedded);
      if (mismatch) differences.push({ ...mismatch, case: one });
      else if (embedded.kind === "refusal") refusals.push({ case: one, construct: embedded.construct });
      else if ("query" in one || embedded.kind !== "rows" || this.#cache?.get(query, one.settings)) {
        alone.push({ case: one, embedded });
      } else {
        const key = JSON.stringify([one.settings, one.key, one.from, one.compiled, one.inputs === undefined]);
        if (!batches.has(key)) batches.set(key, []);
        batches.get(key)?.push({ case: one, embedded });
      }
    }
    for (const batch of batches.values()) {
      for (let i = 0; i < batch.length; i += BATCH_SIZE) {
        alone.push(...(await this.#unconfirmed(batch.slice(i, i + BATCH_SIZE))));
      }
    }
    for (const { case: one, embedded } of alone) {
      const mismatch = judge(one, embedded, await this.askSpark(queryOf(one), one.settings));
      if (mismatch) differences.push({ ...mismatch, case: one });
    }
    return { total: cases.length, differences, refusals };
  }

  /** Where only a column's name is refused, an alias lets its value be compared. */
  async #answered(one: Case): Promise<Answered> {
    const embedded = await this.askEmbedded(queryOf(one), one.settings);
    const lacksName = embedded.kind === "refusal" && embedded.construct.includes("give it an alias");
    if (!lacksName || "query" in one) return { case: one, embedded };
    const aliased = { ...one, expression: `${one.expression} AS aliased` };
    return { case: aliased, embedded: await this.askEmbedded(queryOf(aliased), one.settings) };
  }

  /** Asks Spark for many columns at once, and gives back those that must be asked alone before they are blamed. */
  async #unconfirmed(batch: readonly Answered<ExpressionCase>[]): Promise<readonly Answered[]> {
    const first = batch[0]?.case;
    if (!first || batch.length <= 2) return batch;
    const outcome = await this.#spark.ask(sharedQuery(batch.map((answered) => answered.case)), first.settings);
    if (outcome.kind !== "rows" || outcome.result.columns.length !== batch.length + (first.key ? 1 : 0)) {
      const half = Math.ceil(batch.length / 2);
      return [...(await this.#unconfirmed(batch.slice(0, half))), ...(await this.#unconfirmed(batch.slice(half)))];
    }
    return batch.filter(({ case: one, embedded }, i) => {
      const part = partOf(outcome.result, one, i);
      const differs = judge(one, embedded, part) !== undefined;
      // Over several rows, its neighbours may have changed the order in which it saw them.
      if (!differs || !one.from) this.#cache?.set(queryOf(one), one.settings, part);
      return differs;
    });
  }

  async close(): Promise<void> {
    await this.#embedded.close();
    await this.#spark.close();
  }
}
