import { type DataType, holdsType, isNested, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { raise, refuse } from "../../expressions/failures.js";
import { valueKey } from "../../expressions/ordering.js";

export type Pair = readonly [key: Value, value: Value];

/** A map of these pairs, in their order. A key may be neither null nor repeated, and -0.0 becomes 0.0. */
export function buildMap(pairs: readonly Pair[]): Pair[] {
  const seen = new Set<string>();
  return pairs.map(([key, value]) => {
    if (key === null) raise("NULL_MAP_KEY", "A map's key cannot be null.");
    const text = valueKey(key);
    if (seen.has(text)) raise("DUPLICATED_MAP_KEY", "A map was given the same key twice.");
    seen.add(text);
    return [key === 0 ? 0 : key, value];
  });
}

/** As `buildMap`, for the functions in which Spark checks the keys but keeps them as they were, -0.0 included. */
export function checkedMap(pairs: readonly Pair[]): readonly Pair[] {
  buildMap(pairs);
  return pairs;
}

export function checkKeyType(type: DataType): void {
  if (isNested(type) && holdsType(type, ({ kind }) => kind === "calendarInterval"))
    refuse("a map whose keys hold calendar intervals");
  if (!holdsType(type, ({ kind }) => kind === "map")) return;
  raise("DATATYPE_MISMATCH.INVALID_MAP_KEY_TYPE", `A map's key cannot be of type ${typeText(type)}.`);
}
