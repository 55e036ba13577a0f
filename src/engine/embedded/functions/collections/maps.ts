import { arrayOf, BOOLEAN, type MapType, mapOf, STRING, structOf } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import * as p from "../../expressions/parameters.js";
import { checkOrderable, take, unify } from "../arguments.js";
import type { Call, ScalarFunction } from "../definition.js";
import { checkedMap, checkKeyType, mergedMap, type Pair } from "./build-map.js";
import { elementOf, meetTypes, mismatch, widerWithoutText } from "./operands.js";

const column = (name: string, part: "key" | "value", index: 0 | 1): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  examples: [`${name}(map('b', 1, 'a', NULL))`],
  resolve(call) {
    const [map] = take(call, p.map);
    const duckdb = (pairs: string): string => `list_transform(${pairs}, lambda pair: pair.f${index})`;
    return strict(arrayOf((map.type as MapType)[part]), [map], (pairs) => pairs.map((pair) => pair[index]), { duckdb });
  },
});

function entries(call: Call): Expr {
  const [map] = take(call, p.map);
  const entry = structOf((["key", "value"] as const).map((name) => ({ name, type: (map.type as MapType)[name] })));
  return strict(arrayOf(entry), [map], (pairs) => pairs, { duckdb: (pairs) => pairs });
}

function fromEntries(call: Call): Expr {
  const [array] = take(call, p.array);
  const entry = elementOf(array);
  const [key, value, extra] = entry.kind === "struct" ? entry.fields : [];
  if (!key || !value || extra) mismatch(call, "UNEXPECTED_INPUT_TYPE");
  checkKeyType(key.type);
  return strict(mapOf(key.type, value.type), [array], (items) =>
    items.includes(null) ? null : mergedMap(items as readonly Pair[], call.context),
  );
}

function fromArrays(call: Call): Expr {
  const arrays = take(call, p.array, p.array);
  const type = mapOf(elementOf(arrays[0]), elementOf(arrays[1]));
  checkKeyType(type.key);
  return strict(type, arrays, (keys, values) => {
    if (keys.length !== values.length) refuse("a map from arrays of different lengths");
    return checkedMap(
      keys.map((key, i) => [key, values[i] ?? null]),
      call.context,
    );
  });
}

function concatenate(call: Call): Expr {
  if (call.args.some((arg) => arg.type.kind !== "map")) mismatch(call, "MAP_CONCAT_DIFF_TYPES");
  const { type, args } = call.args.length > 0 ? unify(call, call.args) : { type: mapOf(STRING, STRING), args: [] };
  return strict(type, args.map(valuesAre<readonly Pair[]>), (...maps) => mergedMap(maps.flat(1), call.context));
}

function containsKey(call: Call): Expr {
  const [map, key] = take(call, p.any, p.any);
  if (key.type.kind === "void") mismatch(call, "NULL_TYPE");
  if (map.type.kind !== "map") mismatch(call, "MAP_FUNCTION_DIFF_TYPES");
  const { collection, item } = meetTypes(call, map, key, "MAP_FUNCTION_DIFF_TYPES", widerWithoutText);
  checkOrderable(call, item.type);
  return strict(BOOLEAN, [valuesAre<readonly Pair[]>(collection), item], (pairs, wanted) =>
    pairs.some(([candidate]) => compareValues(candidate, wanted) === 0),
  );
}

export const MAPS: readonly ScalarFunction[] = [
  column("map_keys", "key", 0),
  column("map_values", "value", 1),
  { kind: "scalar", names: ["map_entries"], examples: ["map_entries(map(2, 'b', 1, NULL))"], resolve: entries },
  {
    kind: "scalar",
    names: ["map_from_entries"],
    examples: [
      "map_from_entries(array(struct(1, 'a'), struct(2, 'b')))",
      "map_from_entries(array(struct(1, 'a'), NULL))",
    ],
    resolve: fromEntries,
  },
  {
    kind: "scalar",
    names: ["map_from_arrays"],
    examples: ["map_from_arrays(array('a', 'b'), array(1, NULL))", "map_from_arrays(array(1, 1), array(1, 2))"],
    resolve: fromArrays,
  },
  {
    kind: "scalar",
    names: ["map_concat"],
    neverConstant: true,
    examples: ["map_concat(map(1, 'a'), map(2L, 'b'))", "map_concat(map('a', 1), map('a', 2))", "map_concat()"],
    resolve: concatenate,
  },
  {
    kind: "scalar",
    names: ["map_contains_key"],
    neverConstant: true,
    examples: ["map_contains_key(map('a', NULL), 'a')", "map_contains_key(map(1, 'a'), 2L)"],
    resolve: containsKey,
  },
];
