import type { Expression } from "./expressions.js";
import type { Operator } from "./operators.js";

export type AnyNode = Operator | Expression;

/** The nearest nodes below a node, or below a part with no kind such as a sort order. */
export function childrenOf(part: object): AnyNode[] {
  return Object.entries(part).flatMap(([key, value]) => {
    if (key === "origin" || key === "literal" || typeof value !== "object") return [];
    return "kind" in value ? [value] : childrenOf(value);
  });
}

/** Every node of one kind at or below a node, those of subqueries too. */
export function nodesOfKind<Kind extends AnyNode["kind"]>(root: AnyNode, kind: Kind): (AnyNode & { kind: Kind })[] {
  const nodes = new Set([root]);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child);
  return [...nodes].filter((node): node is AnyNode & { kind: Kind } => node.kind === kind);
}
