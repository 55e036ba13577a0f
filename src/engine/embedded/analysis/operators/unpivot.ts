import type { OperatorOf } from "../../../../logical/operators.js";
import { arrayOf, BOOLEAN, type DataType, STRING, structOf } from "../../../../types/data-types.js";
import { widerType } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import { columnsIn, type Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, standingFor } from "../../expressions/operations.js";
import { cast } from "../../functions/cast/cast.js";
import { extend, filter, kept } from "../../plan/build.js";
import { type Column, type Computed, newColumns, type Plan, reference } from "../../plan/plan.js";
import { isCorrelated } from "../../plan/properties.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import {
  type Environment,
  onlyColumns,
  qualified,
  type Resolved,
  resolveInput,
  sameName,
  shown,
} from "../names/scope.js";
import { generate } from "./generate.js";
import { plainColumn } from "./pivot.js";
import { separateItems } from "./select-list.js";

/** Makes each row one for each set, with its label and its values. Gives the plan and those new columns. */
function unpivoted(
  input: Plan,
  sets: readonly (readonly Expr[])[],
  labels: readonly string[],
  [nameColumn = "", ...valueColumns]: readonly string[],
  context: Context,
): [Plan, Column[]] {
  // Spark's Expand is among the operators that may have no outer column under them.
  if (isCorrelated(input)) refuse("a subquery that reads the outer row under UNPIVOT");
  const values = valueColumns.map((name, i): { name: string; type: DataType } => {
    const type = widerType(
      sets.map((set) => (set[i] as Expr).type),
      context,
      false,
    );
    return {
      name,
      type: type ?? raise("UNPIVOT_VALUE_DATA_TYPE_MISMATCH", `The columns that go into ${name} differ in type.`),
    };
  });
  const fields = [{ name: nameColumn, type: STRING }, ...values];
  const args = sets.flatMap((set) => set.map((column, i) => cast(column, values[i]?.type ?? column.type, context)));
  const rows = eager(arrayOf(structOf(fields)), args, (...cells) =>
    labels.map((label, i) => [label, ...cells.slice(i * values.length, (i + 1) * values.length)]),
  );
  const columns = newColumns(fields);
  return [generate(input, { rows: standingFor("unpivot", rows), columns }), columns];
}

export function resolveUnpivot(node: OperatorOf<"unpivot">, environment: Environment): Resolved {
  const input = resolveInput(node.input, environment);
  const { nameColumn, valueColumns } = node;
  const sets = node.sets.map((set) =>
    set.columns.map((name) => plainColumn(name, { environment, columns: input.columns })),
  );
  if (sets.some((set) => set.length !== valueColumns.length)) refuse("an UNPIVOT whose sets differ in size");
  const labels = node.sets.map((set) => set.alias ?? set.columns.map((name) => name.at(-1)).join("_"));
  const [plan, columns] = unpivoted(input.plan, sets, labels, [nameColumn, ...valueColumns], environment.context);
  const hasValue = eager(BOOLEAN, columns.slice(1).map(reference), (...cells) => cells.some((cell) => cell !== null));
  const used = new Set(columnsIn(sets.flat()).map((column) => column.id));
  const visible = [...shown(input).filter((column) => !used.has(column.id)), ...qualified(columns)];
  if (valueColumns.some((name) => visible.filter((column) => sameName(column.name, name)).length > 1))
    refuse("an UNPIVOT whose value has the name of another column");
  return { plan: filter(plan, node.includeNulls ? [] : [hasValue]), columns: visible };
}

export function resolveMelt(node: OperatorOf<"melt">, environment: Environment): Resolved {
  const input = resolveInput(node.input, environment);
  const scope = { environment, columns: input.columns };
  const ids = separateItems(node.ids, scope);
  const isPassed = ({ column, expr }: Computed): boolean => expr.kind === "column" && expr.id === column.id;
  const others = shown(input).filter(({ id }) => !ids.some(({ column }) => column.id === id));
  const values = node.values ? separateItems(node.values, scope) : others.map(kept);
  if (values.length === 0 || (!node.values && !ids.every(isPassed)))
    refuse("an unpivot with no values, or with computed ids and no list of values,");
  for (const { expr } of [...ids, ...values]) checkRowWise(expr, "unpivot");
  const [plan, made] = unpivoted(
    extend(
      input.plan,
      ids.filter((id) => !isPassed(id)),
    ),
    values.map(({ expr }) => [expr]),
    values.map(({ column }) => column.name),
    [node.nameColumn, node.valueColumn],
    environment.context,
  );
  const columns = [...ids.map(({ column }) => column), ...qualified(made)];
  // Spark finds a dropped column under it, and then fails in another way.
  return { plan: onlyColumns(plan, columns), columns, below: [input.columns, ...(input.below ?? [])] };
}
