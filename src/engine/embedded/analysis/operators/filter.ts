import type { Name } from "../../../../logical/node.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import { contains } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { filter } from "../../plan/build.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import { isAggregate, isWindowed } from "../expressions/hoisting.js";
import { resolveCondition } from "../expressions/resolve-expression.js";
import { scopeWithFunctions, withFunctionArguments } from "../expressions/sql-functions.js";
import { findThrough } from "../names/columns.js";
import { type Environment, type Resolved, resolveInput } from "../names/scope.js";
import { withInputFile } from "./input-file.js";

export function resolveFilter(node: OperatorOf<"filter">, environment: Environment): Resolved {
  const [input, inputFile] = withInputFile(resolveInput(node.input, environment), [node.condition], environment);
  const { columns, below } = input;
  const find = below && ((name: Name) => findThrough(input, name, environment.context));
  const scope = { ...scopeWithFunctions(input, environment), find, inputFile, retriesNames: below !== undefined };
  const condition = resolveCondition(node.condition, scope);
  if (contains(condition, isAggregate) && !contains(condition, isWindowed) && !input.groups)
    raise("INVALID_WHERE_CONDITION", "WHERE cannot hold an aggregate. Use HAVING.");
  checkRowWise(condition, "WHERE");
  return { plan: filter(withFunctionArguments(input.plan, scope), [condition]), columns, below };
}
