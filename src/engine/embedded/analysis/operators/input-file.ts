import { childrenOf, nodesOfKind } from "../../../../logical/walk.js";
import { hasSubqueryOrRandom } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { isBuiltIn } from "../../functions/spark-only.js";
import { type Column, expressionsOf, type Plan, reference } from "../../plan/plan.js";
import type { Environment, Resolved } from "../names/scope.js";

// input_file_name() gives the file that Spark's task is reading just then, so it holds only straight over the files.

const SUBQUERIES = ["scalarSubquery", "exists", "inSubquery"] as const;

const fileColumns = new WeakSet<Column>();

const unsure = (): never => refuse("input_file_name anywhere but straight over files");

/** The plan with a column that names each row's file. One that a WHERE has added is used again. */
function withFileColumn(plan: Plan): [Plan, Column] {
  if (plan.kind === "rows" || plan.kind === "native") {
    const named = fileColumns.has(plan.output.at(-1) as Column) ? plan : (plan.withFileNames?.() ?? unsure());
    const column = named.output.at(-1) as Column;
    fileColumns.add(column);
    return [named, column];
  }
  const streams =
    plan.kind === "filter" || plan.kind === "unnest" || (plan.kind === "project" && !plan.shuffles && !plan.hidesFiles);
  // A subquery may become a join, and a common table with a random value is computed apart.
  if (!streams || expressionsOf(plan).some(hasSubqueryOrRandom)) return unsure();
  const [input, column] = withFileColumn(plan.input);
  if (input === plan.input) return plan.output.includes(column) ? [plan, column] : unsure();
  if (plan.kind === "filter") return [{ ...plan, input, output: input.output }, column];
  if (plan.kind === "unnest") return [{ ...plan, input, output: [...input.output, plan.element] }, column];
  const items = [...plan.items, { column, expr: reference(column) }];
  return [{ ...plan, input, items, output: [...plan.output, column] }, column];
}

/** An operator's input and, if its clauses call input_file_name, the column that the call stands for. */
export function withInputFile(input: Resolved, clauses: object, environment: Environment): [Resolved, Column?] {
  const nodes = childrenOf(clauses);
  const calls = nodes.flatMap((node) => nodesOfKind(node, "call"));
  if (!calls.some(({ name }) => name === "input_file_name")) return [input];
  const hasSubquery = SUBQUERIES.some((kind) => nodes.some((node) => nodesOfKind(node, kind).length > 0));
  const addsOperator = calls.some(({ name, over }) => over || name === "window" || !isBuiltIn(name));
  if (hasSubquery || addsOperator || environment.outer) unsure();
  const [plan, column] = withFileColumn(input.plan);
  return [{ ...input, plan }, column];
}
