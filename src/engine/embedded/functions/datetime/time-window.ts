import { floorMod } from "../../../../types/calendar.js";
import { arrayOf, structOf } from "../../../../types/data-types.js";
import { absolute } from "../../../../types/decimal.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, coerce } from "../arguments.js";
import type { Call } from "../definition.js";
import { checkedTimestamp } from "./calendar-math.js";
import { durationOf, readCalendarInterval } from "./interval-math.js";

const MAX_OVERLAPPING = 10_000n;

function lengthOf(arg: Expr): bigint {
  const value = arg.kind === "constant" ? arg.value : null;
  if (value !== null && (arg.type.kind === "int" || arg.type.kind === "bigint"))
    return BigInt(value as number | bigint);
  const interval = typeof value === "string" ? readCalendarInterval(value) : undefined;
  return interval?.[0] === 0
    ? durationOf(interval)
    : refuse("a window's length that is not a literal such as '10 minutes'");
}

/** `window(time, duration[, slide[, start]])`: the windows that hold the row's time, latest first; none for a null. */
export function timeWindows(call: Call): Expr {
  checkArity(call, 2, 4);
  const [first, ...lengths] = call.args as [Expr, ...Expr[]];
  const [duration = 0n, slide = duration, offset = 0n] = lengths.map(lengthOf);
  if (first.type.kind === "struct") refuse("a window over windows");
  const time = coerce(call, first, p.anyTimestamp);
  // Spark's error depends on whether the query goes on to name the window.
  if (duration <= 0n || slide <= 0n) refuse("a window whose duration or slide is not more than zero");
  if (slide > duration || absolute(offset) >= slide)
    refuse("a window whose slide is longer than its duration, or no longer than its start time");
  if (duration / slide > MAX_OVERLAPPING) refuse(`more than ${MAX_OVERLAPPING} overlapping windows`);
  const window = structOf(["start", "end"].map((name) => ({ name, type: time.type })));
  return eager(arrayOf(window), [time], (micros) => {
    if (micros === null) return [];
    const windows: bigint[][] = [];
    for (let start = micros - floorMod(micros - offset, slide); start + duration > micros; start -= slide) {
      windows.push([start, start + duration].map(checkedTimestamp));
    }
    return windows;
  });
}
