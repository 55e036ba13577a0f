import type { WindowSpec } from "../../ast.js";
import type { AnyNode } from "../../walk.js";
import type { Mutator } from "../mutator.js";
import { reversed } from "./order.js";

function specsOf(node: AnyNode): WindowSpec[] {
  const named = node.kind === "select" || node.kind === "query" ? node.windows.map(({ spec }) => spec) : [];
  return (node.kind === "call" ? [node.over] : named).filter((spec) => typeof spec === "object");
}

export const window: Mutator = {
  name: "Window",
  mutate: (node, surroundings) =>
    specsOf(node).flatMap(({ partitionBy, orderBy }) => [
      ...partitionBy.map((key) => ({
        span: key,
        replacement: "NULL",
        wanted: `two rows that fall in separate windows only through ${surroundings.quote(key)}`,
      })),
      ...orderBy.map((item) => reversed(item, surroundings)),
    ]),
};
