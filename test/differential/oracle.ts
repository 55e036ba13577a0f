import type { QueryResult } from "../../src/engine/engine.js";
import { sparkEngine } from "../../src/engine/spark/spark-engine.js";
import { type Case, type ExpressionCase, queryOf, sharedQuery } from "./case.js";
import { judge } from "./judge.js";
import { type Fixture, type Outcome, Sessions } from "./outcome.js";

export interface Tried<C extends Case = Case> {
  readonly case: C;
  readonly embedded: Outcome;
}

/** Where Spark's answers come from. */
export interface Oracle {
  /** Spark's outcome for each case. One that the embedded engine refused may get none: it could exhaust Spark. */
  outcomes(tried: readonly Tried[]): Promise<ReadonlyMap<Tried, Outcome>>;
  /** The queries among the examples that Spark prints for a function. */
  documentedQueries(name: string): Promise<string[]>;
  close(): Promise<void>;
}

const BATCH_SIZE = 50;

export const isAnswered = ({ embedded }: Tried): boolean => embedded.kind === "rows" || embedded.kind === "error";

/** One case's part of the answer to a shared query. */
function partOf(result: QueryResult, one: ExpressionCase, position: number): Outcome {
  const pick = <T>(items: readonly T[]): T[] =>
    items.filter((_, i) => (one.key ? i === 0 || i === position + 1 : i === position));
  const nullability = result.nullability && { nullability: pick(result.nullability) };
  return {
    kind: "rows",
    result: { ...result, columns: pick(result.columns), rows: result.rows.map(pick), ...nullability },
  };
}

/** Spark itself. It is slow, so expressions that should have a value are asked many at a time. */
export class LiveSpark implements Oracle {
  readonly #sessions: Sessions;

  constructor(fixture?: Fixture) {
    this.#sessions = new Sessions(sparkEngine({}), fixture);
  }

  outcomes(tried: readonly Tried[]): Promise<Map<Tried, Outcome>> {
    return this.ask(tried.filter(isAnswered));
  }

  async ask(tried: readonly Tried[]): Promise<Map<Tried, Outcome>> {
    const batches = new Map<string, Tried<ExpressionCase>[]>();
    for (const each of tried) {
      const one = each.case;
      if ("query" in one || each.embedded.kind !== "rows") continue;
      const key = JSON.stringify([one.settings, one.key, one.from, one.compiled, one.inputs === undefined]);
      if (!batches.has(key)) batches.set(key, []);
      batches.get(key)?.push(each as Tried<ExpressionCase>);
    }
    const outcomes = new Map<Tried, Outcome>();
    for (const batch of batches.values()) {
      for (let i = 0; i < batch.length; i += BATCH_SIZE) await this.#confirm(batch.slice(i, i + BATCH_SIZE), outcomes);
    }
    for (const each of tried) {
      if (!outcomes.has(each)) outcomes.set(each, await this.#sessions.ask(queryOf(each.case), each.case.settings));
    }
    return outcomes;
  }

  /** Asks for many columns at once. One that differs is left out, to be asked alone before it is blamed. */
  async #confirm(batch: readonly Tried<ExpressionCase>[], outcomes: Map<Tried, Outcome>): Promise<void> {
    const first = batch[0]?.case;
    if (!first || batch.length <= 2) return;
    const outcome = await this.#sessions.ask(sharedQuery(batch.map((each) => each.case)), first.settings);
    if (outcome.kind !== "rows" || outcome.result.columns.length !== batch.length + (first.key ? 1 : 0)) {
      const half = Math.ceil(batch.length / 2);
      await this.#confirm(batch.slice(0, half), outcomes);
      return this.#confirm(batch.slice(half), outcomes);
    }
    for (const [i, each] of batch.entries()) {
      const part = partOf(outcome.result, each.case, i);
      if (!judge(each.case, each.embedded, part)) outcomes.set(each, part);
    }
  }

  async documentedQueries(name: string): Promise<string[]> {
    const outcome = await this.#sessions.ask(`DESCRIBE FUNCTION EXTENDED \`${name}\``, {});
    const text = outcome.kind === "rows" ? outcome.result.rows.join("\n") : "";
    return [...text.matchAll(/^\s*> (SELECT\b[\s\S]*?);\s*$/gim)].map(([, query = ""]) => query);
  }

  close(): Promise<void> {
    return this.#sessions.close();
  }
}
