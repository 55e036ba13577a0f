import type { Table } from "../../../src/types/values.js";
import type { Comparer, Comparison, Difference } from "../comparer.js";
import { Dice } from "./dice.js";
import { generateExpressions } from "./expressions.js";
import { generateQueries } from "./queries.js";
import { shrink } from "./shrink.js";

export interface Generation {
  readonly seed: number;
  readonly expressions: number;
  readonly queries: number;
  /** How many differences of each sort of case are shrunk. */
  readonly shrunk: number;
}

/** Compares generated cases. The comparer must have the generator's tables, of which `facts` is one. */
export async function compareGenerated(
  comparer: Comparer,
  facts: Table,
  { seed, expressions, queries, shrunk }: Generation,
): Promise<Record<"expressions" | "queries", Comparison>> {
  const shrinking = async (comparison: Comparison): Promise<Comparison> => {
    const differences: Difference[] = [];
    for (const [i, found] of comparison.differences.entries()) {
      differences.push(i < shrunk ? await shrink(comparer, found) : found);
    }
    return { ...comparison, differences };
  };
  return {
    expressions: await comparer.compare(generateExpressions(new Dice(`e${seed}`), facts, expressions)).then(shrinking),
    queries: await comparer.compare(generateQueries(new Dice(`q${seed}`), queries)).then(shrinking),
  };
}
