import type { Mutator } from "../mutator.js";

export const distinct: Mutator = {
  name: "Distinct",
  mutate(node, { slice, quote }) {
    if (node.kind === "select" && node.distinct) {
      return [
        { span: node.distinct, replacement: "ALL", wanted: "two rows that are the same in the selected columns" },
      ];
    }
    if (node.kind !== "call" || !node.distinct || node.args[0] === undefined) return [];
    const wanted = `two rows of one group with the same ${quote(node.args[0])}`;
    return [{ span: node, replacement: slice(node).replace(/\bdistinct\b\s*/i, ""), wanted }];
  },
};
