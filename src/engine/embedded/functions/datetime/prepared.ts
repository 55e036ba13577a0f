import type { DataType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { constantValue, skippable } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { strict } from "../../expressions/operations.js";

/** An operation on a value under a pattern or a zone. `prepare` fails if that is invalid. */
export function prepared<T extends string | bigint>(
  type: DataType,
  value: Expr<T>,
  setting: Expr<string>,
  prepare: (setting: string) => (value: T) => Value,
): Expr {
  if (!isFoldable(value)) {
    // Spark finds an invalid constant as it generates code, even with no rows, but only some plans generate code.
    skippable(() => {
      const fixed = constantValue(setting);
      if (typeof fixed === "string") prepare(fixed);
      return null;
    })();
  }
  return strict(type, [value, setting], (given, text) => prepare(text)(given as T));
}
