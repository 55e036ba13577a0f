import type { DataType } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import { around } from "../../expressions/spelling.js";
import type { Call } from "../../functions/definition.js";
import { fieldAt } from "../../functions/primitives.js";

/** The types of the columns that window() made. Spark marks those columns, and so tells them from other structs. */
export const madeByWindow = new WeakSet<DataType>();

export const WINDOW_TIME = "window_time";

/** The last instant of a window. */
export function windowTime({ args }: Call): Expr {
  const [window] = args;
  if (args.length !== 1 || window?.kind !== "column" || window.outer || !madeByWindow.has(window.type))
    return refuse("window_time of anything but a column that window() made");
  const end = valuesAre<bigint>(fieldAt(window, 1));
  const text = around(window.text, (column) => `${WINDOW_TIME}(${column})`);
  return { ...strict(end.type, [end], (micros) => micros - 1n), text, written: { name: WINDOW_TIME, args } };
}
