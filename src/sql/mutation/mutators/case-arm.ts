import { nameOfCall } from "../../aggregates.js";
import type { Mutator } from "../mutator.js";

export const caseArm: Mutator = {
  name: "CaseArm",
  mutate(node, { quote }) {
    if (node.kind === "case") {
      const { operand, otherwise } = node;
      const arms = node.arms.map(({ when }) => ({
        span: when,
        replacement: operand ? "NULL" : "FALSE",
        wanted: `a row that takes WHEN ${quote(when)}`,
      }));
      if (otherwise === undefined || otherwise.kind === "null") return arms;
      return [...arms, { span: otherwise, replacement: "NULL", wanted: `a row that takes ELSE ${quote(otherwise)}` }];
    }
    const test = node.kind === "call" && nameOfCall(node) === "if" ? node.args[0] : undefined;
    if (test === undefined) return [];
    return [
      { span: test, replacement: "FALSE", wanted: `a row that meets ${quote(test)}` },
      { span: test, replacement: "TRUE", wanted: `a row that fails ${quote(test)}` },
    ];
  },
};
