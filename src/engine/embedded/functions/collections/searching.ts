import { BIGINT, BOOLEAN, INT, isFloating } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { isFoldable } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant, eager, strict } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkOrderable, coerce, take, withDefaults } from "../arguments.js";
import type { Call, ScalarFunction } from "../definition.js";
import { elementOf, type List, meetTypes, mismatch, widerWithoutText } from "./operands.js";

const equalTo = (wanted: Value) => (item: Value) => compareValues(item, wanted) === 0;
const lengthInDuckdb = (list: string): string => `CAST(len(${list}) AS INTEGER)`;

/** An array and what to look for in it. */
function haystack(call: Call, meet?: typeof widerWithoutText): readonly [Expr<List>, Expr] {
  const [array, wanted] = take(call, p.any, p.any);
  // array_position gives a null the type of the elements, and array_contains does not.
  if (array.type.kind === "void" || (wanted.type.kind === "void" && (meet || array.type.kind !== "array"))) {
    mismatch(call, "NULL_TYPE");
  }
  const { collection, item } = meetTypes(call, coerce(call, array, p.array), wanted, "ARRAY_FUNCTION_DIFF_TYPES", meet);
  if (item.type.kind === "void") mismatch(call, "NULL_TYPE");
  checkOrderable(call, item.type);
  return [collection, item];
}

function extreme(name: string, sign: 1 | -1): ScalarFunction {
  const better = (best: Value, item: Value): Value =>
    item !== null && (best === null || sign * compareValues(item, best) > 0) ? item : best;
  return {
    kind: "scalar",
    names: [name],
    examples: [`${name}(array(3, NULL, 1))`, `${name}(array('b', 'B'))`, `${name}(array(1D, double('NaN')))`],
    resolve(call) {
      const [array] = take(call, p.array);
      checkOrderable(call, array.type);
      return strict(elementOf(array), [array], (items) => items.reduce(better, null));
    },
  };
}

function sortArray(call: Call): Expr {
  const [first, second] = take(withDefaults(call, 1, constant(BOOLEAN, true)), p.any, p.any);
  const array = coerce(call, first, p.array);
  checkOrderable(call, array.type);
  if (!isFoldable(second) && second.type.kind !== "void") mismatch(call, "NON_FOLDABLE_INPUT");
  return strict(array.type, [array, coerce(call, second, p.uncast(p.boolean))], (items, ascending) => {
    const mixesZeros =
      isFloating(elementOf(array)) && [0, -0].every((zero) => items.some((item) => Object.is(item, zero)));
    // Spark has two ways to sort, of which only one tells the zeros apart.
    if (mixesZeros && ascending) refuse("the order of 0.0 and -0.0");
    return items.toSorted((a, b) => (ascending ? compareValues(a, b) : compareValues(b, a)));
  });
}

export const SEARCHING: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["size", "cardinality"],
    examples: ["size(array(1, NULL))", "cardinality(map('a', 1))", "size(CAST(NULL AS array<int>))"],
    resolve(call) {
      const ofNull = call.context.ansi ? null : -1;
      const duckdb = (list: string): string => `coalesce(${lengthInDuckdb(list)}, ${ofNull})`;
      return eager(INT, take(call, p.oneOf(p.array, p.map)), (items) => items?.length ?? ofNull, { duckdb });
    },
  },
  {
    kind: "scalar",
    names: ["array_size"],
    neverConstant: true,
    examples: ["array_size(array('a', NULL))"],
    resolve: (call) => strict(INT, take(call, p.array), (items) => items.length, { duckdb: lengthInDuckdb }),
  },
  {
    kind: "scalar",
    names: ["array_contains"],
    examples: [
      "array_contains(array(1, 2), 2)",
      "array_contains(array(1, NULL), 2.5)",
      "array_contains(array('a'), 'b')",
    ],
    resolve: (call) =>
      strict(
        BOOLEAN,
        haystack(call, widerWithoutText),
        (items, wanted) => items.some(equalTo(wanted)) || (items.includes(null) ? null : false),
      ),
  },
  {
    kind: "scalar",
    names: ["array_position"],
    examples: ["array_position(array(3, NULL, 1), 1L)", "array_position(array('a'), 'b')"],
    resolve: (call) => strict(BIGINT, haystack(call), (items, wanted) => BigInt(items.findIndex(equalTo(wanted)) + 1)),
  },
  {
    kind: "scalar",
    names: ["array_remove"],
    examples: ["array_remove(array(1, NULL, 2, 1), 1)", "array_remove(array(array(1)), array(1))"],
    resolve(call) {
      const [array, unwanted] = take(call, p.any, p.any);
      const problem = "ARRAY_FUNCTION_DIFF_TYPES";
      if (array.type.kind !== "array") mismatch(call, problem);
      const { collection, item } = meetTypes(call, array, unwanted, problem);
      checkOrderable(call, item.type);
      return strict(collection.type, [collection, item], (items, value) =>
        items.filter((each) => !equalTo(value)(each)),
      );
    },
  },
  extreme("array_max", 1),
  extreme("array_min", -1),
  {
    kind: "scalar",
    names: ["sort_array"],
    examples: [
      "sort_array(array('b', NULL, 'a'))",
      "sort_array(array(1, NULL, 3), false)",
      "sort_array(array(struct(2), struct(1)))",
    ],
    resolve: sortArray,
    display: ([array, ascending = "true"]) => `sort_array(${array}, ${ascending})`,
  },
];
