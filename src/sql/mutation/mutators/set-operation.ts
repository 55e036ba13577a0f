import type { Mutator } from "../mutator.js";

export const setOperation: Mutator = {
  name: "SetOperation",
  mutate(node) {
    if (node.kind !== "setOperation") return [];
    const replacement = node.operator.toUpperCase() + (node.all ? "" : " ALL");
    const wanted = node.operator === "union" ? "the same row on both sides" : "a row that comes twice";
    return [{ span: node.keywordSpan, replacement, wanted }];
  },
};
