import type { JoinType } from "../../ast.js";
import type { Mutator } from "../mutator.js";

/** Each other kind, and the side whose unmatched row tells the two apart. */
const OTHERS: Partial<Record<JoinType, readonly [keyword: string, side: "left" | "right"][]>> = {
  inner: [["LEFT", "left"]],
  left: [["INNER", "left"]],
  right: [["INNER", "right"]],
  full: [
    ["LEFT", "right"],
    ["RIGHT", "left"],
  ],
  semi: [["LEFT ANTI", "left"]],
  anti: [["LEFT SEMI", "left"]],
};

export const joinKind: Mutator = {
  name: "JoinKind",
  mutate(node, { quote }) {
    if (node.kind !== "join" || !(node.on || node.using || node.natural)) return [];
    return (OTHERS[node.type] ?? []).map(([keyword, side]) => {
      const [own, other] = side === "left" ? [node.left, node.right] : [node.right, node.left];
      return {
        span: node.keywordSpan,
        replacement: `${node.natural ? "NATURAL " : ""}${keyword} JOIN`,
        wanted: `a row of ${quote(own)} that has no match in ${quote(other)}`,
      };
    });
  },
};
