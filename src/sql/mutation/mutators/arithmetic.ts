import { replacing } from "../../job-statements.js";
import type { Mutator } from "../mutator.js";

/** Each keeps its precedence. */
const OTHERS: Readonly<Record<string, string>> = { "+": "-", "-": "+", "*": "/", "/": "*", "%": "*", div: "*" };

export const arithmetic: Mutator = {
  name: "Arithmetic",
  mutate(node, { slice, quote }) {
    const other = node.kind === "binary" ? OTHERS[node.operator] : undefined;
    if (node.kind !== "binary" || other === undefined) return [];
    // Two minus signs together would start a comment.
    const operator = other === "-" && slice(node.right).startsWith("-") ? "- " : other;
    const idle = other === "+" || other === "-" ? "0" : "1";
    const unless = node.right.kind === "number" ? "" : `, where ${quote(node.right)} is not ${idle}`;
    const wanted = `a row whose outcome depends on ${quote(node)}${unless}`;
    return [{ span: node, replacement: replacing(slice, node, node.operatorSpan, operator), wanted }];
  },
};
