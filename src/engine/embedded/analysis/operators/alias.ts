import type { OperatorOf } from "../../../../logical/operators.js";
import { refuse } from "../../expressions/failures.js";
import {
  type Environment,
  onlyColumns,
  outputPlan,
  qualified,
  type Resolved,
  resolvedAs,
  resolveInput,
  shown,
} from "../names/scope.js";

export function resolveAlias(node: OperatorOf<"alias">, environment: Environment): Resolved {
  const input = resolveInput(node.input, environment);
  const qualifier = node.name === undefined ? [] : [node.name];
  const columns = shown(input);
  if (node.columns) {
    if (node.input.kind === "tableFunction" && node.columns.length !== columns.length)
      refuse("more or fewer names than a table function has columns");
    return resolvedAs(outputPlan(input, node.columns), qualifier);
  }
  const isLeaf = node.input.kind === "table" || node.input.kind === "values" || node.input.kind === "tableFunction";
  return { plan: isLeaf ? input.plan : onlyColumns(input.plan, columns), columns: qualified(columns, qualifier) };
}
