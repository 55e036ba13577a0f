import type { Expression, GroupingElement, MergeAction, QueryBody, Relation, Statement } from "./ast.js";

type GroupingSet = Extract<GroupingElement, { kind: "groupingSets" }>["elements"][number];

/** Anything in a tree that has a `kind`. */
export type AnyNode = Statement | QueryBody | Relation | Expression | GroupingSet | MergeAction;

function collect(part: object, found: AnyNode[]): AnyNode[] {
  for (const value of Object.values(part)) {
    if (typeof value !== "object" || value === null) continue;
    if ("kind" in value) found.push(value);
    else collect(value, found);
  }
  return found;
}

/** The nearest nodes below a node, or below a part with no kind such as a select item, in the order of the text. */
export const childrenOf = (part: object): AnyNode[] => collect(part, []).sort((a, b) => a.start - b.start);

/** Visits a node and all below it, parents first, without recursion. Returning false skips what is below a node. */
export function walk(root: AnyNode, visit: (node: AnyNode, parent: AnyNode | undefined) => unknown): void {
  const pending: [AnyNode, AnyNode | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    if (visit(node, parent) === false) continue;
    for (const child of childrenOf(node).reverse()) pending.push([child, node]);
  }
}

/** Every node of one kind at or below a node, parents first. */
export function nodesOfKind<Kind extends AnyNode["kind"]>(root: AnyNode, kind: Kind): (AnyNode & { kind: Kind })[] {
  const found: AnyNode[] = [];
  walk(root, (node) => found.push(node));
  return found.filter((node): node is AnyNode & { kind: Kind } => node.kind === kind);
}

/** Whether an expression has such a node of its own, and not just in a subquery. */
export function containsOwn(root: AnyNode, isWanted: (node: AnyNode) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= isWanted(node);
    return node.kind !== "query";
  });
  return found;
}
