import { MICROS_PER_DAY } from "../../../../types/calendar.js";
import { arrayOf, isIntegral } from "../../../../types/data-types.js";
import type { Zone } from "../../../../types/zone.js";
import { isDatetime, isInterval, widerType } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import { checkArity } from "../arguments.js";
import { cast } from "../cast/cast.js";
import { addInterval, type CalendarInterval, dayOf, fitsLong, midnightOf, zoneFor } from "../datetime/calendar-math.js";
import { intervalParts } from "../datetime/shift.js";
import type { Call, ScalarFunction } from "../definition.js";
import { checkedLength, type List, mismatch } from "./operands.js";

function countSteps(start: bigint, stop: bigint, step: bigint): number {
  if (start === stop) return 1;
  if (step === 0n || step > 0n !== stop > start) refuse("a sequence that steps away from its end");
  if (!fitsLong(stop - start)) refuse("a sequence that spans more than a bigint holds");
  return checkedLength(Number((stop - start) / step + 1n));
}

const range = (start: bigint, stop: bigint, step: bigint): bigint[] =>
  Array.from({ length: countSteps(start, stop, step) }, (_, i) => start + step * BigInt(i));

/** Each is counted from the start, so that a short month does not pull the later ones back. */
function instants(start: bigint, stop: bigint, [months, days, micros]: CalendarInterval, zone: Zone): bigint[] {
  if (months === 0 && days === 0) return range(start, stop, micros);
  const signs = new Set([months, days, Number(micros)].map(Math.sign));
  if (signs.has(1) && signs.has(-1)) refuse("a sequence whose step goes both forwards and backwards");
  const shortestStep = BigInt(months * 28 + days) * MICROS_PER_DAY + micros;
  countSteps(start, stop, shortestStep);
  const found: bigint[] = [];
  for (let next = start; shortestStep > 0n ? next <= stop : next >= stop; ) {
    const count = found.push(next);
    next = addInterval(start, [months * count, days * count, micros * BigInt(count)], zone);
  }
  return found;
}

function dates(start: number, stop: number, step: CalendarInterval, zone: Zone): List {
  const [months, days, micros] = step;
  if (months === 0 && days === 0) refuse("a sequence of dates whose step is less than a day");
  if (months === 0 && micros === 0n) return range(BigInt(start), BigInt(stop), BigInt(days)).map(Number);
  const found = instants(zone.toInstant(midnightOf(start)), zone.toInstant(midnightOf(stop)), step, zone);
  return found.map((instant) => dayOf(zone.toLocal(instant)));
}

function sequence(call: Call): Expr {
  checkArity(call, 2, 3);
  const { args, context } = call;
  const interval = args.slice(2).find((arg) => isInterval(arg.type));
  const bounds = interval ? args.slice(0, 2) : args;
  const type = widerType(
    bounds.map((arg) => arg.type),
    context,
  );
  if (bounds.some((arg) => isInterval(arg.type))) refuse("a sequence of intervals");
  if (!type || !(isIntegral(type) ? !interval : isDatetime(type) && bounds.length === 2)) {
    mismatch(call, "SEQUENCE_WRONG_INPUT_TYPES");
  }
  const operands = [...bounds.map((arg) => cast(arg, type, context)), ...(interval ? [interval] : [])];
  return strict(arrayOf(type), operands, (...[first, last, given]) => {
    const [start, stop] = [BigInt(first as bigint), BigInt(last as bigint)];
    const direction = start <= stop ? 1 : -1;
    if (isIntegral(type)) {
      const numbers = range(start, stop, BigInt((given ?? direction) as number));
      return type.kind === "bigint" ? numbers : numbers.map(Number);
    }
    const step = interval ? intervalParts(given ?? null, interval.type) : ([0, direction, 0n] as const);
    const zone = zoneFor(type, context);
    return type.kind === "date" ? dates(Number(start), Number(stop), step, zone) : instants(start, stop, step, zone);
  });
}

export const SEQUENCE: ScalarFunction = {
  kind: "scalar",
  names: ["sequence"],
  examples: [
    "sequence(3, 1)",
    "sequence(1Y, 10L, 4)",
    "sequence(DATE'2024-02-27', DATE'2024-03-01')",
    "sequence(DATE'2024-01-31', DATE'2024-05-30', INTERVAL 1 MONTH)",
    "sequence(TIMESTAMP'2024-03-09 02:30:00', TIMESTAMP'2024-03-12 00:00:00', INTERVAL 1 DAY)",
    "sequence(TIMESTAMP'2024-11-03 03:00:00', TIMESTAMP'2024-11-03 00:00:00', INTERVAL -1 HOUR)",
  ],
  resolve: sequence,
};
