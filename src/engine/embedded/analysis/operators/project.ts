import type { OperatorOf } from "../../../../logical/operators.js";
import { findAll } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { checkSelectedSubqueries } from "../expressions/correlation.js";
import { isGroupingCall } from "../expressions/grouping-calls.js";
import { isAggregate } from "../expressions/hoisting.js";
import { scopeWithFunctions, withFunctionArguments } from "../expressions/sql-functions.js";
import { type Environment, type Resolved, resolveInput } from "../names/scope.js";
import { aggregated } from "./aggregate.js";
import { withInputFile } from "./input-file.js";
import { planSelectList } from "./plan-select-list.js";
import { exprsOf, resolveSelectList } from "./select-list.js";
import { withTimeWindow } from "./time-windows.js";

export function resolveProject(node: OperatorOf<"project">, environment: Environment): Resolved {
  const [from, inputFile] = withInputFile(resolveInput(node.input, environment), node.items, environment);
  const [rows, scope] = withTimeWindow(node.items, undefined, from.plan, scopeWithFunctions(from, environment));
  const list = resolveSelectList(node.items, { ...scope, inputFile });
  const [input, exprs] = [withFunctionArguments(rows, scope), exprsOf(list)];
  if (inputFile && findAll(exprs, isAggregate).length > 0) refuse("input_file_name beside an aggregate");
  // Spark's rule GlobalAggregates.
  if (findAll(exprs, isAggregate).length > 0) return aggregated({ input, scope, list, grouping: { keys: [] } }, from);
  if (findAll(exprs, isGroupingCall).length > 0) refuse("grouping() with no GROUP BY");
  checkSelectedSubqueries(exprs, input);
  // The keys that USING merged away stay within reach of the next step of a pipe.
  const hidden = node.keepsHidden ? from.columns.filter((column) => column.hidden) : [];
  const columns = [...list.items.map((item) => item.column), ...hidden];
  return { plan: planSelectList(input, list), columns, below: [scope.columns, ...(from.below ?? [])] };
}
