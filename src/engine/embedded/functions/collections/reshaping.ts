import { arrayOf, INT, STRING, structOf } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { isAtomic } from "../../expressions/common-type.js";
import { skippable } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, lazy, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, coerce, take } from "../arguments.js";
import { cast } from "../cast/cast.js";
import { MAX_INT } from "../cast/numbers.js";
import type { Call, ScalarFunction } from "../definition.js";
import { asItIs, checkedLength, elementOf, type List, meetTypes, mismatch, position } from "./operands.js";

const MAX_REPEATED_SIZE = 20_000_000;
const MAX_JOINED_LENGTH = 100_000_000;

function sizeOf(value: Value): number {
  if (Array.isArray(value)) return value.reduce((sum: number, part: Value) => sum + sizeOf(part), 1);
  return typeof value === "string" || value instanceof Uint8Array ? value.length : 1;
}

function filled(length: number, value: Value): Value[] {
  // The copies cost nothing here, but whatever reads them meets each one.
  if (length * Math.max(sizeOf(value), 1) > MAX_REPEATED_SIZE)
    refuse(`an array of copies whose size is over ${MAX_REPEATED_SIZE}`);
  return new Array<Value>(checkedLength(Math.max(0, length))).fill(value);
}

function slice(items: List, start: number, length: number): List {
  if (start === 0) raise("INVALID_PARAMETER_VALUE.START", "A slice starts at 1 or later, or at -1 or earlier.");
  if (length < 0) raise("INVALID_PARAMETER_VALUE.LENGTH", `A slice cannot have the length ${length}.`);
  const from = start < 0 ? start + items.length : start - 1;
  if (from < 0 || from >= items.length) return [];
  // The end overflows on one of Spark's two paths.
  return from + length > MAX_INT ? refuse("a slice whose end overflows an int") : items.slice(from, from + length);
}

/** A place beyond either end pads the array with nulls. */
function insert(items: List, place: number, item: Value): List {
  if (place === 0) raise("INVALID_INDEX_OF_ZERO", "The first element of an array has the index 1, not 0.");
  if (Math.abs(place) > MAX_INT / 2) refuse("an insertion past the billionth place of an array");
  const padding = filled(Math.abs(place) - 1 - items.length, null);
  if (place > 0) return [...items, ...padding].toSpliced(place - 1, 0, item);
  const padded = [...padding, ...items];
  return padded.toSpliced(padded.length + place + 1, 0, item);
}

function insertion(call: Call, array: Expr, place: Expr<number>, value: Expr): Expr {
  const { collection, item } = meetTypes(call, array, value, "ARRAY_FUNCTION_DIFF_TYPES");
  return lazy(collection.type, [collection, place, item], ([readItems, readPlace, readItem]) => {
    const items = readItems();
    const at = items && readPlace();
    return items && at !== null ? insert(items, at, readItem()) : null;
  });
}

const atOneEnd = (name: string, place: 1 | -1): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  neverConstant: true,
  examples: [`${name}(array(1, 2), 3L)`, `${name}(array('a'), NULL)`, `${name}(array(), 1)`],
  resolve(call) {
    const [array, item] = take(call, asItIs(p.array), p.any);
    return insertion(call, array, constant<number>(INT, place), item);
  },
});

function join(call: Call): Expr {
  checkArity(call, 2, 3);
  const [first, ...rest] = call.args as [Expr, ...Expr[]];
  const array = coerce(call, first, p.array);
  const element = elementOf(array);
  if (element.kind === "calendarInterval") refuse("array_join of calendar intervals");
  if (!isAtomic(element) && element.kind !== "void") mismatch(call, "UNEXPECTED_INPUT_TYPE");
  const texts = rest.map((arg) => coerce(call, arg, p.uncast(p.string)));
  // Spark's compiled code gives null for every row, if only that argument can be null.
  if (texts[1] && !isFoldable(texts[1])) refuse("array_join with a replacement for null that is not a constant");
  return strict(
    STRING,
    [cast(array, arrayOf(STRING), call.context), ...texts],
    (items, ...[delimiter = "", ofNull]) => {
      const parts = (items as (string | null)[]).flatMap((item) => item ?? ofNull ?? []);
      const length = parts.reduce((sum, part) => sum + part.length + delimiter.length, 0);
      return length > MAX_JOINED_LENGTH
        ? refuse(`joining more than ${MAX_JOINED_LENGTH} characters`)
        : parts.join(delimiter);
    },
  );
}

function zippedName(call: Call, array: Expr, index: number): string {
  const [base, key] = array.kind === "operation" && array.role === "subscript" ? (array.written?.args ?? []) : [];
  if (base?.type.kind !== "map") return call.nameOf(index) ?? String(index);
  return key?.kind === "constant" && typeof key.value === "string" ? key.value : refuse("arrays_zip of a map's value");
}

function zip(call: Call): Expr {
  const arrays = call.args.map((arg) => coerce(call, arg, p.array));
  const row = structOf(arrays.map((array, i) => ({ name: zippedName(call, array, i), type: elementOf(array) })));
  return strict(arrayOf(row), arrays, (...lists) => {
    const length = Math.max(0, ...lists.map((items) => items.length));
    return Array.from({ length }, (_, i) => lists.map((items) => items[i] ?? null));
  });
}

export const RESHAPING: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["slice"],
    examples: ["slice(array(1, 2, 3), 2, 5)", "slice(array('a', 'b', 'c'), -2, 1)", "slice(array(1), -2, 2)"],
    resolve(call) {
      const args = take(call, p.array, p.int, p.int);
      return strict(args[0].type, args, slice);
    },
  },
  {
    kind: "scalar",
    names: ["array_insert"],
    examples: [
      "array_insert(array(1, 2), 2, 9)",
      "array_insert(array('a'), 4, 'z')",
      "array_insert(array(1, 2), -5, 9L)",
    ],
    resolve(call) {
      const [array, place, item] = take(call, p.any, p.any, p.any);
      if (array.type.kind !== "array") mismatch(call, "ARRAY_FUNCTION_DIFF_TYPES");
      // Spark widens a narrow index only if it also finds a type for the item.
      const narrow = place.type.kind !== "int" && position.convert(place.type, call.context);
      const problem = narrow ? "UNEXPECTED_INPUT_TYPE" : "ARRAY_FUNCTION_DIFF_TYPES";
      const at = coerce(call, place, position);
      return insertion(call, meetTypes(call, array, item, problem).collection, at, item);
    },
  },
  atOneEnd("array_append", -1),
  atOneEnd("array_prepend", 1),
  {
    kind: "scalar",
    names: ["array_compact"],
    neverConstant: true,
    examples: ["array_compact(array(1, NULL, 2))"],
    resolve(call) {
      const [array] = take(call, p.array);
      return strict(array.type, [array], (items) => items.filter((item) => item !== null));
    },
  },
  {
    kind: "scalar",
    names: ["array_repeat"],
    examples: ["array_repeat('a', 2)", "array_repeat(NULL, 1)", "array_repeat(array(1), -1)"],
    resolve(call) {
      const [item, count] = take(call, p.any, p.uncast(p.int));
      return lazy(arrayOf(item.type), [count, item], ([readCount, readItem]) => {
        const length = readCount();
        if (length !== null) return filled(length, length > 0 ? readItem() : skippable(readItem)());
        skippable(readItem)();
        return null;
      });
    },
  },
  {
    kind: "scalar",
    names: ["flatten"],
    examples: ["flatten(array(array(1, 2), array(), array(NULL)))", "flatten(array(array(1), NULL))"],
    resolve(call) {
      const [arrays] = take(call, p.array);
      if (elementOf(arrays).kind !== "array") mismatch(call, "UNEXPECTED_INPUT_TYPE");
      return strict(elementOf(arrays), [arrays], (lists) => (lists.includes(null) ? null : (lists as List[]).flat(1)));
    },
  },
  {
    kind: "scalar",
    names: ["array_join"],
    examples: ["array_join(array('a', NULL, 'b'), ', ')", "array_join(array(1, NULL), '-', '?')"],
    resolve: join,
  },
  {
    kind: "scalar",
    names: ["arrays_zip"],
    neverConstant: true,
    examples: ["arrays_zip(array(1, 2), array('a'))", "arrays_zip()", "arrays_zip(named_struct('a', array(1)).a)"],
    resolve: zip,
  },
];
