import { type MapType, mapOf, sameType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { mayGiveNull, widerType } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { valuesAre } from "../../expressions/operations.js";
import { valueKey } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, checkOrderable } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call, ScalarFunction } from "../definition.js";
import { checkedMap, checkKeyType, type Pair } from "./build-map.js";
import { type Apply, collectionAt, higherOrder, lambdaAt, predicateAt } from "./lambdas.js";
import { mismatch } from "./operands.js";

type Pairs = readonly Pair[];

function mapAt(call: Call, index: number, arity: number): MapType & { map: Expr<Pairs> } {
  checkArity(call, arity);
  const map = collectionAt(call, index, p.map);
  return { ...(map.type as MapType), map };
}

/** The keys of the left map come first. */
function zipPairs(apply: Apply, ...maps: Pairs[]): Pairs {
  const rows = new Map<string, [key: Value, left: Value, right: Value]>();
  for (const [side, pairs] of maps.entries()) {
    for (const [key, value] of pairs) {
      const row = rows.get(valueKey(key)) ?? [key === 0 ? 0 : key, null, null];
      row[side + 1] = value;
      rows.set(valueKey(key), row);
    }
  }
  return [...rows.values()].map((row) => [row[0], apply(...row)]);
}

function zipWith(call: Call): Expr {
  const sides = [mapAt(call, 0, 3), mapAt(call, 1, 3)];
  const keys = sides.map((side) => side.key);
  const key = widerType(keys, call.context) ?? mismatch(call, "MAP_ZIP_WITH_DIFF_TYPES");
  if (keys.some((own) => !sameType(own, key) && mayGiveNull(own, key)))
    refuse("map_zip_with on keys whose cast to one type may give null");
  checkOrderable(call, key);
  const maps = sides.map(({ map, value }) => valuesAre<Pairs>(cast(map, mapOf(key, value), call.context)));
  const lambda = lambdaAt(call, 2, [key, ...sides.map((side) => side.value)]);
  return higherOrder(mapOf(key, lambda.body.type), maps, lambda, zipPairs);
}

export const MAP_LAMBDAS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["map_filter"],
    examples: ["map_filter(map(1, 0, 2, 5, 3, NULL), (k, v) -> k > v)"],
    resolve(call) {
      const { map, key, value } = mapAt(call, 0, 2);
      return higherOrder(map.type, [map], predicateAt(call, 1, [key, value]), (test, pairs) =>
        pairs.filter((pair) => test(...pair)),
      );
    },
  },
  {
    kind: "scalar",
    names: ["transform_keys"],
    examples: ["transform_keys(map(1, 2, 3, 4), (k, v) -> k + v)", "transform_keys(map(1, 2, 3, 4), (k, v) -> 'same')"],
    resolve(call) {
      const { map, key, value } = mapAt(call, 0, 2);
      const lambda = lambdaAt(call, 1, [key, value]);
      checkKeyType(lambda.body.type);
      return higherOrder(mapOf(lambda.body.type, value), [map], lambda, (apply, pairs) =>
        checkedMap(
          pairs.map((pair) => [apply(...pair), pair[1]]),
          call.context,
        ),
      );
    },
  },
  {
    kind: "scalar",
    names: ["transform_values"],
    examples: ["transform_values(map('a', 1, 'b', NULL), (k, v) -> concat(k, v))"],
    resolve(call) {
      const { map, key, value } = mapAt(call, 0, 2);
      const lambda = lambdaAt(call, 1, [key, value]);
      return higherOrder(mapOf(key, lambda.body.type), [map], lambda, (apply, pairs) =>
        pairs.map((pair) => [pair[0], apply(...pair)]),
      );
    },
  },
  {
    kind: "scalar",
    names: ["map_zip_with"],
    examples: ["map_zip_with(map(2, 'a', 1, 'b'), map(3L, 'x', 2L, 'y'), (k, l, r) -> coalesce(r, l))"],
    resolve: zipWith,
  },
];
