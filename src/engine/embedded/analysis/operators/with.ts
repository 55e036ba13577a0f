import type { OperatorOf } from "../../../../logical/operators.js";
import { at, refuse } from "../../expressions/failures.js";
import { type Environment, inside, isRepeated, onlyColumns, outputPlan, type Resolved } from "../names/scope.js";
import { resolveRecursion } from "./recursion.js";

export function resolveWith({ tables, recursive, input }: OperatorOf<"with">, environment: Environment): Resolved {
  const commonTables = new Map(environment.commonTables);
  const names = tables.map((table) => table.name.toLowerCase());
  for (const [i, table] of tables.entries()) {
    at(table.origin, () => {
      if (names.indexOf(names[i] ?? "") < i) refuse(`a second common table called ${table.name}`);
      const within = inside({ ...environment, commonTables }, undefined);
      const query = (recursive ? resolveRecursion(table, within) : undefined) ?? within.resolve(table.query, within);
      if (!table.columns && query.columns.some((column) => isRepeated(column, query.columns)))
        refuse("a common table that selects a column twice");
      commonTables.set(names[i] ?? "", outputPlan(query, table.columns));
    });
  }
  const { plan, columns, below } = environment.resolve(input, { ...environment, commonTables });
  // Whether a sort reaches through a WITH depends on where Spark's CTESubstitution leaves it.
  return { plan: onlyColumns(plan, columns), columns, below };
}
