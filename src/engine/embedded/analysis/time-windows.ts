import type * as ast from "../../../sql/ast.js";
import type { ArrayType, DataType } from "../../../table/types.js";
import type { Expr } from "../expressions/expression.js";
import { refuse } from "../expressions/failures.js";
import { strict, valuesAre } from "../expressions/operations.js";
import type { Call } from "../functions/definition.js";
import { newColumn, type Plan, reference } from "../plan/plan.js";
import { checkRowWise } from "./aggregation.js";
import { functionName } from "./calls.js";
import { expressionNumbering } from "./expression-keys.js";
import { resolveExpression } from "./expressions.js";
import { fieldAt } from "./fields.js";
import { unnest } from "./generators.js";
import { isVisible } from "./names.js";
import type { Scope } from "./scope.js";

/** The types of the columns that window() made. Spark marks those columns, and so tells them from other structs. */
const madeByWindow = new WeakSet<DataType>();

export const WINDOW_TIME = "window_time";

/** The last instant of a window. */
export function windowTime({ args }: Call): Expr {
  const [window] = args;
  if (args.length !== 1 || window?.kind !== "column" || window.outer || !madeByWindow.has(window.type))
    return refuse("window_time of anything but a column that window() made");
  const end = valuesAre<bigint>(fieldAt(window, 1));
  return { ...strict(end.type, [end], (micros) => micros - 1n), written: { name: WINDOW_TIME, args } };
}

/** For `GROUP BY window(…)`: gives each row a copy for each window that it falls in, in a column called window. */
export function withTimeWindow(node: ast.Select, plan: Plan, scope: Scope): [Plan, Scope] {
  const written = [...(node.groupBy?.elements ?? []), ...node.items.map((item) => item.expression)];
  const call = written.find((each): each is ast.Call => each.kind === "call" && functionName(each) === "window");
  if (!call) return [plan, scope];
  const hasStar = node.items.some((item) => item.expression.kind === "star" && item.expression.qualifier.length === 0);
  if (hasStar || isVisible(scope.columns, ["window"])) refuse("window() beside * or a column called window");
  const windows = resolveExpression(call, { ...scope, timeWindow: (found) => found });
  checkRowWise(windows, "window()", call);
  const [expanded, column] = unnest(plan, windows, newColumn("window", (windows.type as ArrayType).element));
  madeByWindow.add(column.type);
  const numberOf = expressionNumbering();
  const timeWindow = (other: Expr): Expr =>
    numberOf(other) === numberOf(windows) ? reference(column) : refuse("two different time windows");
  return [expanded, { ...scope, timeWindow, columns: [...scope.columns, { ...column, qualifier: [] }] }];
}
