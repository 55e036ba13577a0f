import type { Table } from "../../../../logical/operators.js";
import { refuse } from "../../expressions/failures.js";
import { relabel } from "../../plan/build.js";
import { type Environment, type Resolved, resolvedAs } from "../names/scope.js";

export function resolveTable(node: Table, environment: Environment): Resolved {
  const common = node.name.length === 1 ? environment.commonTables.get(node.name[0]?.toLowerCase() ?? "") : undefined;
  if (common && node.computed) refuse("IDENTIFIER for a common table");
  return common ? resolvedAs(relabel(common), node.name) : environment.table(node);
}
