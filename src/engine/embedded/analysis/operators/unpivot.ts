import type { OperatorOf } from "../../../../logical/operators.js";
import { arrayOf, BOOLEAN, type DataType, STRING, structOf } from "../../../../types/data-types.js";
import { widerType } from "../../expressions/common-type.js";
import { columnsIn, type Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, standingFor } from "../../expressions/operations.js";
import { cast } from "../../functions/cast/cast.js";
import { filter } from "../../plan/build.js";
import { newColumns, reference } from "../../plan/plan.js";
import { type Environment, qualified, type Resolved, resolveInput, sameName, shown } from "../names/scope.js";
import { generate } from "./generate.js";
import { plainColumn } from "./pivot.js";

export function resolveUnpivot(node: OperatorOf<"unpivot">, environment: Environment): Resolved {
  const input = resolveInput(node.input, environment);
  const { context } = environment;
  const sets = node.sets.map((set) =>
    set.columns.map((name) => plainColumn(name, { environment, columns: input.columns })),
  );
  if (sets.some((set) => set.length !== node.valueColumns.length)) refuse("an UNPIVOT whose sets differ in size");
  const values = node.valueColumns.map((name, i): { name: string; type: DataType } => {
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
  const labels = node.sets.map((set) => set.alias ?? set.columns.map((name) => name.at(-1)).join("_"));
  const fields = [{ name: node.nameColumn, type: STRING }, ...values];
  const args = sets.flatMap((set) => set.map((column, i) => cast(column, values[i]?.type ?? column.type, context)));
  const rows = eager(arrayOf(structOf(fields)), args, (...cells) =>
    labels.map((label, i) => [label, ...cells.slice(i * values.length, (i + 1) * values.length)]),
  );
  const columns = newColumns(fields);
  const plan = generate(input.plan, { rows: standingFor("unpivot", rows), columns });
  const hasValue = eager(BOOLEAN, columns.slice(1).map(reference), (...cells) => cells.some((cell) => cell !== null));
  const used = new Set(columnsIn(sets.flat()).map((column) => column.id));
  const visible = [...shown(input).filter((column) => !used.has(column.id)), ...qualified(columns)];
  if (values.some(({ name }) => visible.filter((column) => sameName(column.name, name)).length > 1))
    refuse("an UNPIVOT whose value has the name of another column");
  return { plan: filter(plan, node.includeNulls ? [] : [hasValue]), columns: visible };
}
