import type { Expression } from "../../logical/expressions.js";
import type { Unsupported } from "../../logical/node.js";
import type { Grouping } from "../../logical/operators.js";
import type * as ast from "../ast.js";
import { type ExpressionLowering, unsupported } from "./expressions.js";

type Sets = readonly (readonly ast.Expression[])[];
type Element = Extract<ast.GroupingElement, { kind: "groupingSets" }>["elements"][number];

const MAX_SETS = 1024;

/** Each set of one with each of the other. It stops soon after the limit, since a cube doubles with each key. */
const product = (a: Sets, b: Sets): Sets =>
  a.length > MAX_SETS ? a : a.flatMap((first) => b.map((second) => [...first, ...second]));

function setsOf(element: Element): Sets {
  switch (element.kind) {
    case "rollup":
      return Array.from({ length: element.sets.length + 1 }, (_, i) =>
        element.sets.slice(0, element.sets.length - i).flat(),
      );
    case "cube":
      return element.sets.reduce<Sets>((sets, set) => product(sets, [set, []]), [[]]);
    case "groupingSets":
      return element.elements.flatMap(setsOf);
    case "set":
      return [element.items];
    default:
      return [[element]];
  }
}

const isExpression = (element: ast.GroupingElement): element is ast.Expression =>
  element.kind !== "rollup" && element.kind !== "cube" && element.kind !== "groupingSets";

function keysAndSets({ elements, suffix, start, end }: ast.GroupBy): { keys: readonly ast.Expression[]; sets?: Sets } {
  const plain = elements.filter(isExpression);
  if (suffix === undefined && plain.length === elements.length) return { keys: plain };
  if (suffix === undefined) {
    const keys = elements.flatMap((element) => ("sets" in element ? element.sets : setsOf(element)).flat());
    return { keys, sets: elements.map(setsOf).reduce(product) };
  }
  if (typeof suffix === "string")
    return { keys: plain, sets: setsOf({ kind: suffix, start, end, sets: plain.map((key) => [key]) }) };
  const sets = setsOf(suffix);
  return { keys: plain.length > 0 ? plain : sets.flat(), sets };
}

export function lowerGrouping(groupBy: ast.GroupBy, lowering: ExpressionLowering): Grouping | Unsupported {
  if (groupBy.suffix !== undefined && !groupBy.elements.every(isExpression))
    return unsupported("ROLLUP, CUBE or GROUPING SETS on top of another", groupBy);
  const { keys, sets } = keysAndSets(groupBy);
  if (sets && sets.length > MAX_SETS) return unsupported(`more than ${MAX_SETS} grouping sets`, groupBy);
  // A key that stands in many sets stays one node.
  const lowered = new Map([...new Set([...keys, ...(sets?.flat() ?? [])])].map((key) => [key, lowering.key(key)]));
  const lower = (key: ast.Expression): Expression => lowered.get(key) as Expression;
  return { origin: groupBy, keys: keys.map(lower), sets: sets?.map((set) => set.map(lower)) };
}
