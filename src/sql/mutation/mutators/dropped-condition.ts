import { WANTED } from "../../../logical/mutation/rules.js";
import type { Expression } from "../../ast.js";
import { isConstant } from "../../coverage/expression-points.js";
import { replacing } from "../../job-statements.js";
import type { AnyNode } from "../../walk.js";
import { cellOf, differ, isLogical, type Mutator, turns, without } from "../mutator.js";

function clausesOf(node: AnyNode): (Expression | undefined)[] {
  if (node.kind === "select") return [node.where, node.having];
  if (node.kind === "join") return [node.on];
  if (node.kind === "call") return [node.filter];
  if (node.kind === "merge") return node.clauses.map(({ condition }) => condition);
  return "where" in node ? [node.where] : [];
}

export const droppedCondition: Mutator = {
  name: "DroppedCondition",
  mutate(node, { slice, quote, parents }) {
    if (isLogical(node)) {
      const lone = [node.left, node.right].filter((part) => !isLogical(part) && !isConstant(part));
      const replacement = node.operator === "and" ? "TRUE" : "FALSE";
      const whole =
        parents
          .slice(
            0,
            parents.findIndex((parent) => !isLogical(parent)),
          )
          .at(-1) ?? node;
      return lone.map((part) => ({
        span: part,
        replacement,
        telltale: turns(slice, whole, part, replacement),
        wanted: WANTED.only(node.operator, quote(part)),
      }));
    }
    if (node.kind === "inList" && node.list.length > 1) {
      return node.list.map((item, index) => ({
        span: node,
        replacement: replacing(slice, node, without(node.list, index), ""),
        wanted: WANTED.item(quote(node.operand), quote(item)),
        telltale: { condition: `(${slice(node.operand)}) = (${slice(item)})` },
        wantedCell: cellOf(node.operand, item, slice),
      }));
    }
    const qualify = node.kind === "select" ? node.qualify : undefined;
    const unqualified =
      qualify === undefined || isLogical(qualify.condition)
        ? []
        : [{ span: qualify, replacement: "", wanted: WANTED.failing(quote(qualify.condition)) }];
    const dropped = clausesOf(node).flatMap((condition) =>
      condition === undefined || isLogical(condition) || isConstant(condition)
        ? []
        : {
            span: condition,
            replacement: "TRUE",
            wanted: WANTED.failing(quote(condition)),
            telltale: differ(slice(condition), "TRUE", true),
          },
    );
    return [...dropped, ...unqualified];
  },
};
