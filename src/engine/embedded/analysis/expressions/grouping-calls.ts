import type { Origin } from "../../../../logical/node.js";
import { BIGINT, TINYINT } from "../../../../types/data-types.js";
import { contains, type Expr, type Operation, readsInput } from "../../expressions/expression.js";
import { at, refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { checkArity } from "../../functions/arguments.js";
import type { Call } from "../../functions/definition.js";
import { namedOperand } from "../../functions/operators/named-operand.js";

/** Stands for grouping() or grouping_id() until the keys are known. */
export function groupingPlaceholder(call: Call): Expr {
  if (call.name === "grouping") checkArity(call, 1);
  // In HAVING, Spark gives the With of each nullif and BETWEEN a new id, and then finds no such key.
  if (call.args.some((arg) => !readsInput(arg) && contains(arg, (part) => namedOperand(part).length > 0)))
    refuse(`${call.name} of a nullif or BETWEEN of constants`);
  const texts = call.args.map((arg) => arg.text);
  return {
    ...eager(call.name === "grouping" ? TINYINT : BIGINT, call.args, () => null),
    foldable: false,
    text: texts.includes(undefined) ? undefined : `${call.name}(${texts.join(", ")})`,
    written: { name: call.name, args: call.args },
  };
}

export const isGroupingCall = (expr: Expr): expr is Operation =>
  expr.kind === "operation" && (expr.written?.name === "grouping" || expr.written?.name === "grouping_id");

/** Refuses an aggregate, a window function or grouping() where none may stand. */
export function checkRowWise(expr: Expr, place: string, origin?: Origin): void {
  if (contains(expr, (part) => part.kind === "aggregation" || isGroupingCall(part))) {
    at(origin, () => refuse(`an aggregate or window function in ${place}`));
  }
}
