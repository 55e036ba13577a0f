import type { Row } from "../../../types/values.js";
import { NoiseWatch } from "../certainty/floats/noise-watch.js";
import type { NoisyValues } from "../certainty/floats/noisy-values.js";
import type { Plan } from "../plan/plan.js";
import { countUses } from "../plan/properties.js";
import { Evaluation } from "./evaluation.js";
import { operatorRows } from "./operator-rows.js";

/** It recurses down the plan. */
const MOST_NODES = 300;

const isBeyond = (node: Plan): boolean =>
  node.kind === "native" ||
  (node.kind === "rows" && node.files !== undefined) ||
  (node.kind === "join" && node.lateral);

/**
 * The rows of a small plan, which take less time to work out than DuckDB takes to read the query. Every expression
 * meets every row that it is written for. At an error, a tie, a double whose last bits matter, or too much work, the
 * answer is undefined, and the plan is left to DuckDB and the checks around it.
 */
export function interpret(plan: Plan, noisy: NoisyValues): readonly Row[] | undefined {
  const nodes = [...countUses(plan).keys()];
  if (nodes.length > MOST_NODES || nodes.some(isBeyond)) return undefined;
  const noise = new NoiseWatch(plan, noisy, undefined);
  try {
    const rows = new Evaluation(noise, operatorRows).rowsOf(plan);
    return noise.matters ? undefined : rows;
  } catch {
    return undefined;
  }
}

export type Interpreter = typeof interpret;
