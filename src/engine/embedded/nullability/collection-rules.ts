import { partTypes } from "../../../types/nullability.js";
import type { Nullability } from "../../engine.js";
import { type Expr, isFoldable, readsInput } from "../expressions/expression.js";
import {
  agreed,
  anyNullable,
  choose,
  every,
  type Maybe,
  merged,
  NOT_NULL,
  NULLABLE,
  not,
  nullableIf,
  nullableThroughout,
  partOf,
  some,
  UNKNOWN,
  withMetadata,
  withNullable,
} from "./nullable.js";
import { always, ifAnyArgument, likeFirstArgument, type Rule, type RuleCall, type Rules } from "./rule.js";

/** A collection that is null if any argument is, with these parts. */
const holding =
  (parts: (...args: Nullability[]) => readonly Nullability[]): Rule =>
  (call) =>
    nullableIf(anyNullable(call.args()), ...parts(...call.args()));

const alternate = (call: RuleCall, start: number): Nullability[] => call.args().filter((_, i) => i % 2 === start);

const orNull = (value: Nullability): Nullability => withNullable(value, true);

/** A part of a value, which is null also where the value is. */
const within = (whole: Nullability, index: number): Nullability =>
  withNullable(partOf(whole, index), anyNullable([whole, partOf(whole, index)]));

const isMadeInPlace = (expr: Expr): boolean =>
  expr.kind === "operation" &&
  (expr.written?.name === "array" || (/^fields /.test(expr.written?.name ?? "") && expr.args.some(isMadeInPlace)));

/** Spark's GetArrayItemUtil. With a constant index it trusts only the elements of a call of `array`. */
function lookUp(call: RuleCall, failsOutside: Maybe): Nullability {
  const [collection, index] = [call.arg(0), call.arg(1)];
  if (collection.type.kind === "map") return orNull(partOf(collection, 1));
  const element = within(collection, 0);
  const isFull = failsOutside === true && element.nullable === false;
  const byConstant = isMadeInPlace(collection.expr) ? (isFull ? false : undefined) : true;
  const isConstant = isFoldable(index.expr) || (readsInput(index.expr) ? false : undefined);
  const hasConstant = every([isConstant, not(index.nullable)]);
  return withNullable(element, choose(hasConstant, byConstant, choose(failsOutside, element.nullable, true)));
}

/** For a search whose answer is null where it meets a null element. */
const searching =
  (arrays: number): Rule =>
  (call) =>
    nullableIf(anyNullable(call.args().map((arg, i) => (i < arrays ? within(arg, 0) : arg))));

/** An element keeps its own parts, unless Spark widens its type to meet the other's. */
const widenedBy = (element: Nullability, other: Nullability): Nullability =>
  withNullable(agreed(element, merged([element, other])), element.nullable);

/** Some of the first array's elements. */
const subset = (holdsNull: (left: Maybe, right: Maybe) => Maybe): Rule =>
  holding((...arrays) => {
    const [left = UNKNOWN, right = UNKNOWN] = arrays.map((array) => partOf(array));
    return [withNullable(widenedBy(left, right), holdsNull(left.nullable, right.nullable))];
  });

/** `detail` lists the source of each field: its number in the struct, or `v` for the new value. */
const updated: Rule = (call) =>
  nullableIf(
    call.arg(0).nullable,
    ...(call.detail ?? "")
      .split(",")
      .map((source) => (source === "v" ? withMetadata(call.arg(1), undefined) : partOf(call.arg(0), Number(source)))),
  );

const size: Rule = (call) => nullableIf(choose(call.ansi, call.arg(0).nullable, false));

/** The body of a lambda that takes an element and its index, or a key and its value. */
const bodyOver = (call: RuleCall): Nullability => {
  const collection = call.arg(0);
  return call.lambda(1, partOf(collection), collection.type.kind === "map" ? partOf(collection, 1) : NOT_NULL);
};

const aggregate: Rule = (call) => {
  const total = orNull(call.arg(1));
  const result = call.count === 4 ? call.lambda(3, total) : total;
  return withNullable(result, anyNullable([call.arg(0), result]));
};

const zipWith: Rule = (call) => {
  const [left, right] = [call.arg(0), call.arg(1)];
  return nullableIf(anyNullable([left, right]), call.lambda(2, orNull(partOf(left)), orNull(partOf(right))));
};

const mapZipWith: Rule = (call) => {
  const [left, right] = [call.arg(0), call.arg(1)];
  const key = merged([partOf(left), partOf(right)]);
  const value = call.lambda(2, key, orNull(partOf(left, 1)), orNull(partOf(right, 1)));
  return nullableIf(anyNullable([left, right]), key, value);
};

/** A generator's result is an array of rows. */
const rowsOf = (...columns: Nullability[]): Nullability => nullableIf(false, nullableIf(false, ...columns));

const inline: Rule = (call) => {
  const row = partOf(call.arg(0));
  const [kept, blanked] = [rowsOf(...row.parts), nullableThroughout(call.type, false)];
  return row.nullable === undefined ? UNKNOWN : row.nullable ? blanked : kept;
};

/** Its arguments are the cells, a row after another. */
const unpivot: Rule = (call) => {
  const width = partTypes(partTypes(call.type)[0] ?? call.type).length - 1;
  const values = Array.from({ length: width }, (_, column) =>
    merged(call.args().filter((_, i) => i % width === column)),
  );
  return rowsOf(NOT_NULL, ...values.map((value) => withMetadata(value, undefined)));
};

export const COLLECTION_RULES: Rules = [
  [updated, "update_fields"],
  [() => nullableIf(true, NULLABLE), "xpath"],
  [(call) => nullableIf(false, merged(call.args())), "array"],
  [(call) => nullableIf(false, merged(alternate(call, 0)), merged(alternate(call, 1))), "map"],
  [(call) => nullableIf(false, ...call.args()), "struct"],
  [(call) => nullableIf(false, ...alternate(call, 1)), "named_struct"],
  [(call) => within(call.arg(0), Number(call.detail)), "field"],
  [(call) => nullableIf(call.arg(0).nullable, within(partOf(call.arg(0)), Number(call.detail))), "fields"],
  [(call) => lookUp(call, call.ansi), "[] element_at"],
  [(call) => lookUp(call, false), "get try_element_at"],
  [size, "size cardinality"],
  [ifAnyArgument, "array_size array_position array_join"],
  [searching(1), "array_contains"],
  [searching(2), "arrays_overlap"],
  [always, "map_contains_key"],
  [(call) => orNull(partOf(call.arg(0))), "array_min array_max"],
  [holding((first = UNKNOWN) => first.parts), "reverse slice sort_array array_distinct"],
  [holding((array = UNKNOWN, value = UNKNOWN) => [widenedBy(partOf(array), value)]), "array_remove"],
  [holding((...args) => merged(args).parts), "concat map_concat array_union"],
  [subset((left) => left), "array_except"],
  [subset((left, right) => every([left, right])), "array_intersect"],
  [(call) => nullableThroughout(call.type, anyNullable([call.arg(0), call.arg(1)])), "array_insert"],
  [(call) => nullableThroughout(call.type, call.arg(0).nullable), "array_append array_prepend from_csv"],
  [
    (call) => nullableThroughout(call.type, true),
    "from_json json_object_keys json_tuple variant_get try_variant_get :",
  ],
  [holding((array = UNKNOWN) => [withNullable(partOf(array), false)]), "array_compact"],
  [(call) => nullableIf(call.arg(1).nullable, call.arg(0)), "array_repeat"],
  [(call) => within(call.arg(0), 0), "flatten map_from_entries"],
  [holding((...arrays) => [nullableIf(false, ...arrays.map((array) => orNull(partOf(array))))]), "arrays_zip"],
  [holding(() => [NOT_NULL]), "sequence split"],
  [holding(() => [NULLABLE]), "regexp_extract_all"],
  [holding(() => [NOT_NULL, NULLABLE]), "str_to_map"],
  [holding((map = UNKNOWN) => [orNull(partOf(map, 0))]), "map_keys"],
  [holding((map = UNKNOWN) => [orNull(partOf(map, 1))]), "map_values"],
  [holding((map = UNKNOWN) => [nullableIf(false, ...map.parts)]), "map_entries"],
  [holding((...arrays) => arrays.map((array) => partOf(array))), "map_from_arrays"],

  [likeFirstArgument, "filter map_filter array_sort"],
  [(call) => nullableIf(call.arg(0).nullable, bodyOver(call)), "transform"],
  [(call) => nullableIf(call.arg(0).nullable, bodyOver(call), partOf(call.arg(0), 1)), "transform_keys"],
  [(call) => nullableIf(call.arg(0).nullable, partOf(call.arg(0)), bodyOver(call)), "transform_values"],
  [(call) => nullableIf(some([call.arg(0).nullable, bodyOver(call).nullable])), "exists forall"],
  [aggregate, "aggregate reduce"],
  [zipWith, "zip_with"],
  [mapZipWith, "map_zip_with"],

  [(call) => rowsOf(...call.arg(0).parts), "explode explode_outer"],
  [(call) => rowsOf(NOT_NULL, ...call.arg(0).parts), "posexplode posexplode_outer"],
  [inline, "inline inline_outer"],
  [() => nullableIf(false, NULLABLE), "stack"],
  [(call) => nullableIf(false, orNull(partOf(call.arg(0)))), "outer"],
  [unpivot, "unpivot"],
  [() => rowsOf(NOT_NULL, NULLABLE, NOT_NULL), "variant_explode variant_explode_outer"],
  // Windows that overlap are made in another way, which is nullable.
  [(call) => nullableIf(false, nullableIf(call.count === 2 ? false : undefined, NULLABLE, NULLABLE)), "window"],
];
