import { arrayOf, type MapType, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, type OperationOptions, strict, valuesAre } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkOrderable, coerce, coerceTo, take } from "../arguments.js";
import type { Call, ScalarFunction } from "../definition.js";
import type { Pair } from "./build-map.js";
import { asItIs, elementOf, type List, meetTypes, position } from "./operands.js";

/** Spark's optimizer may pick straight from a collection that was just built, and never evaluate the rest of it. */
const picking = (base: Expr): OperationOptions => (base.kind === "operation" ? { evaluates: "none" } : {});

const outOfBounds = (index: number, { length }: List): string =>
  `The index ${index} is out of bounds for an array of ${length} elements.`;

/** In ANSI mode Spark may take the result to be never null, and then gives a zero for a null index. */
function indexing<T extends number | bigint>(
  base: Expr,
  index: Expr<T>,
  failing: boolean,
  pick: (items: List, index: T) => Value,
  options?: OperationOptions,
): Expr {
  const list = valuesAre<List>(base);
  if (!failing) {
    return strict(elementOf(base), [list, index], (items, at) => pick(items, at as T), options);
  }
  const boxed = eager(arrayOf(index.type), [index], (at): List => [at as T | null]);
  const pickBoxed = (items: List, [at = null]: List): Value => {
    if (at !== null) return pick(items, at as T);
    return items.includes(null) ? null : refuse("a null index into an array, in ANSI mode,");
  };
  return strict(elementOf(base), [list, boxed], pickBoxed, options);
}

function itemAt(base: Expr, index: Expr<number | bigint>, failing: boolean): Expr {
  const pick = (items: List, position: number | bigint): Value => {
    const at = Number(BigInt.asIntN(32, BigInt(position)));
    if (at >= 0 && at < items.length) return items[at] ?? null;
    if (!failing) return null;
    // With a constant index into a new array, the optimizer gives null where evaluation fails.
    if (base.kind === "operation" && base.role === "createArray" && !base.foldable) {
      refuse("an index beyond the end of an array that was just built");
    }
    return raise("INVALID_ARRAY_INDEX", outOfBounds(at, items));
  };
  return indexing(base, index, failing, pick, picking(base));
}

function valueAt(base: Expr, key: Expr): Expr {
  const pick = (pairs: readonly Pair[], wanted: Value): Value =>
    pairs.find(([candidate]) => compareValues(candidate, wanted) === 0)?.[1] ?? null;
  return strict((base.type as MapType).value, [valuesAre<readonly Pair[]>(base), key], pick, picking(base));
}

/** A field named by a string literal never gets here: the analyzer picks it. */
function subscript(call: Call): Expr {
  const [base, index] = take(call, p.any, p.any);
  const { type } = base;
  if (type.kind === "array") return itemAt(base, coerce(call, index, p.integral), call.context.ansi);
  if (type.kind === "struct") raise("INVALID_EXTRACT_FIELD_TYPE", "A field's name must be a string literal.");
  if (type.kind !== "map") raise("INVALID_EXTRACT_BASE_FIELD_TYPE", `A value of type ${typeText(type)} has no parts.`);
  if (type.key.kind === "void" && index.type.kind !== "void") refuse("a lookup in a map whose keys have no type");
  const key = coerceTo(call, index, type.key);
  checkOrderable(call, type.key);
  return valueAt(base, key);
}

function elementAt(call: Call, failing: boolean): Expr {
  const [base, index] = take(call, p.any, p.any);
  if (base.type.kind === "map") {
    const { collection, item } = meetTypes(call, base, index, "MAP_FUNCTION_DIFF_TYPES");
    return valueAt(collection, item);
  }
  const list = coerce(call, base, asItIs(p.array));
  const pick = (items: List, at: number): Value => {
    if (at === 0) raise("INVALID_INDEX_OF_ZERO", "The first element of an array has the index 1, not 0.");
    if (at === -(2 ** 31)) refuse("the lowest int as an index");
    if (Math.abs(at) <= items.length) return items.at(at > 0 ? at - 1 : at) ?? null;
    return failing ? raise("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", outOfBounds(at, items)) : null;
  };
  return indexing(list, coerce(call, index, position), failing, pick);
}

export const ACCESS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["[]"],
    role: "subscript",
    examples: [
      "array(10, 20)[1]",
      "array(10, 20)[2]",
      "array(10, 20)[1L]",
      "map('a', 1)['a']",
      "map(1L, 'a')[2]",
      "named_struct('a', 1)['A']",
      "array(named_struct('a', 1), NULL)['a']",
    ],
    resolve: subscript,
    display: ([base, index]) => `${base}[${index}]`,
  },
  {
    kind: "scalar",
    names: ["element_at"],
    examples: ["element_at(array(1, 2), -1)", "element_at(array(1, 2), 3)", "element_at(map(1, 'a'), 1L)"],
    resolve: (call) => elementAt(call, call.context.ansi),
  },
  {
    kind: "scalar",
    names: ["try_element_at"],
    neverConstant: true,
    examples: ["try_element_at(array(1, 2), 2)", "try_element_at(array(1), 3)", "try_element_at(map('a', 1), 'b')"],
    resolve: (call) => elementAt(call, false),
  },
  {
    kind: "scalar",
    names: ["get"],
    examples: ["get(array(1, 2), 0)", "get(array(1, 2), -1)", "get(array('a'), 1)"],
    resolve: (call) => itemAt(...take(call, asItIs(p.array), p.int), false),
  },
];
