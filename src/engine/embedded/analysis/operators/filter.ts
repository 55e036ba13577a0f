import type { Call, ExpressionOf } from "../../../../logical/expressions.js";
import type { Name } from "../../../../logical/node.js";
import type { OperatorOf } from "../../../../logical/operators.js";
import { nodesOfKind } from "../../../../logical/walk.js";
import { contains } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { findFunction } from "../../functions/function-table.js";
import { filter } from "../../plan/build.js";
import { checkRowWise } from "../expressions/grouping-calls.js";
import { isAggregate, isWindowed } from "../expressions/hoisting.js";
import { resolveCondition } from "../expressions/resolve-expression.js";
import { scopeWithFunctions, withFunctionArguments } from "../expressions/sql-functions.js";
import { candidates, findThrough } from "../names/columns.js";
import { type Environment, type Resolved, resolveInput } from "../names/scope.js";
import { having } from "./having.js";
import { withInputFile } from "./input-file.js";

/**
 * A DataFrame's filter over its aggregate may hold more aggregates, as HAVING does. The two differ only on a name that
 * is both an alias and a column under it.
 */
function isHaving({ condition }: OperatorOf<"filter">, { frame, groups, columns }: Resolved): boolean {
  if (!frame || !groups || groups.having) return false;
  const aggregates = ({ name }: Call): boolean => findFunction(name)?.kind === "aggregate" || /^grouping/.test(name);
  const isUnclear = ({ name, planId }: ExpressionOf<"column">): boolean => {
    const [selected, grouped] = [columns, groups.scope.columns].map((each) => candidates(each, name).found[0]);
    return planId !== undefined || (selected !== undefined && grouped !== undefined && selected.id !== grouped.id);
  };
  const hasSubquery = nodesOfKind(condition, "frame").length > 0;
  return (
    !hasSubquery && nodesOfKind(condition, "call").some(aggregates) && !nodesOfKind(condition, "column").some(isUnclear)
  );
}

export function resolveFilter(node: OperatorOf<"filter">, environment: Environment): Resolved {
  const source = resolveInput(node.input, environment);
  if (isHaving(node, source)) return having(node, source, environment);
  const [input, inputFile] = withInputFile(source, [node.condition], environment);
  const { columns, below } = input;
  const find = below && ((name: Name) => findThrough(input, name, environment.context));
  const scope = { ...scopeWithFunctions(input, environment), find, inputFile, retriesNames: below !== undefined };
  const condition = resolveCondition(node.condition, { ...scope, expandsStars: true });
  if (contains(condition, isAggregate) && !contains(condition, isWindowed) && !input.groups && !input.frame)
    raise("INVALID_WHERE_CONDITION", "WHERE cannot hold an aggregate. Use HAVING.");
  checkRowWise(condition, "WHERE");
  return { plan: filter(withFunctionArguments(input.plan, scope), [condition]), columns, below };
}
