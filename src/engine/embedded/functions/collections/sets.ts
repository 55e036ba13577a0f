import { arrayOf, BOOLEAN } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { tightestType } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import { valueKey } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkOrderable, take } from "../arguments.js";
import type { Call, ScalarFunction } from "../definition.js";
import { castImplicitly, type List, mismatch } from "./operands.js";

/** Spark's sets tell -0.0 from 0.0, unless it is inside something else. */
const keyOf = (item: Value): string => (Object.is(item, -0) ? "-0" : valueKey(item));

function memberOf(items: List): (item: Value) => boolean {
  const keys = new Set(items.map(keyOf));
  return (item) => keys.has(keyOf(item));
}

function distinct(items: List): List {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

function twoArrays(call: Call): readonly [Expr<List>, Expr<List>] {
  const [left, right] = take(call, p.any, p.any);
  const element =
    left.type.kind === "array" && right.type.kind === "array"
      ? tightestType(left.type.element, right.type.element, { ...call.context, ansi: false })
      : undefined;
  const type = arrayOf(element ?? mismatch(call, "BINARY_ARRAY_DIFF_TYPES"));
  checkOrderable(call, type);
  return [valuesAre(castImplicitly(call, left, type)), valuesAre(castImplicitly(call, right, type))];
}

const setOperation = (name: string, combine: (left: List, right: List) => List): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  examples: [
    `${name}(array(3, 1, NULL, 3), array(1L, 5L, NULL))`,
    `${name}(array('a', 'b', 'a'), array('b'))`,
    `${name}(array(0D, double('NaN')), array(-0D, double('NaN')))`,
    `${name}(array(array(1), array(2)), array(array(2)))`,
  ],
  resolve(call) {
    const arrays = twoArrays(call);
    return strict(arrays[0].type, arrays, (left, right) => distinct(combine(left, right)));
  },
});

function overlap(left: List, right: List): boolean | null {
  if (left.length === 0 || right.length === 0) return false;
  if (left.filter((item) => item !== null).some(memberOf(right))) return true;
  return left.includes(null) || right.includes(null) ? null : false;
}

export const SETS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["array_distinct"],
    examples: [
      "array_distinct(array(2, NULL, 1, 2, NULL))",
      "array_distinct(array(0D, -0D))",
      "array_distinct(array(struct(1), struct(1)))",
    ],
    resolve(call) {
      const [array] = take(call, p.array);
      checkOrderable(call, array.type);
      return strict(array.type, [array], distinct);
    },
  },
  setOperation("array_union", (left, right) => [...left, ...right]),
  setOperation("array_intersect", (left, right) => left.filter(memberOf(right))),
  setOperation("array_except", (left, right) => {
    const excluded = memberOf(right);
    return left.filter((item) => !excluded(item));
  }),
  {
    kind: "scalar",
    names: ["arrays_overlap"],
    examples: [
      "arrays_overlap(array(1, 2), array(2L))",
      "arrays_overlap(array('a', NULL), array('b'))",
      "arrays_overlap(array(), array(NULL))",
    ],
    resolve: (call) => strict(BOOLEAN, twoArrays(call), overlap),
  },
];
