import { MICROS_PER_DAY } from "../../../../types/calendar.js";
import { type DataType, sameType, TIMESTAMP, TIMESTAMP_NTZ, typeText } from "../../../../types/data-types.js";
import { absolute } from "../../../../types/decimal.js";
import { isAnsiInterval, isDatetime, isInterval, tightestType } from "../../expressions/common-type.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { neverConstant, strict, valuesAre } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { coerce } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call } from "../definition.js";
import { checkedTimestamp, zoneFor } from "./calendar-math.js";
import {
  amountOf,
  combineIntervals,
  DAY_TO_SECOND,
  intervalOf,
  negateInterval,
  scaleInterval,
} from "./interval-math.js";
import { shiftDate, shiftDays, shiftTimestamp, wholeDays } from "./shift.js";

type Spelling = (a: string, b: string) => string;

const isTimestamp = (type: DataType): boolean => isDatetime(type) && type.kind !== "date";
const isText = ({ type }: Expr): boolean => type.kind === "string";

function spelt(result: Expr, a: Expr, b: Expr, spelling: Spelling): Expr {
  return { ...result, text: a.text === undefined || b.text === undefined ? undefined : spelling(a.text, b.text) };
}

function mismatch(operator: string, left: Expr, right: Expr): never {
  const operation = `${typeText(left.type)} ${operator} ${typeText(right.type)}`;
  if (isText(left) || isText(right)) refuse(`the operation ${operation}`);
  const problem = sameType(left.type, right.type) ? "WRONG_TYPE" : "DIFF_TYPES";
  return raise(`DATATYPE_MISMATCH.BINARY_OP_${problem}`, `There is no operation ${operation}.`);
}

/** A date, a timestamp or a text, moved by an interval; undefined if Spark has no such operation. */
function move(call: Call, start: Expr, interval: Expr, sign: 1 | -1): Expr | undefined {
  const { type } = interval;
  const isDate = start.type.kind === "date";
  if (isDate && type.kind === "dayTimeInterval" && type.to === "day") {
    const days = (b: string): string => `extractansiintervaldays(${b})`;
    const result = shiftDays(call, start, wholeDays(interval), sign);
    return spelt(result, start, interval, (a, b) => `date_add(${a}, ${sign > 0 ? days(b) : `(- ${days(b)})`})`);
  }
  if (!isInterval(type) || (type.kind === "yearMonthInterval" && !isDatetime(start.type))) return undefined;
  const signed = sign > 0 ? interval : negateInterval(interval);
  const named = (result: Expr): Expr =>
    spelt(sign > 0 ? result : neverConstant(result), start, interval, (a, b) => `${a} ${sign > 0 ? "+" : "-"} ${b}`);
  if (isDate && type.kind !== "dayTimeInterval") return named(shiftDate(call, start, signed));
  if (start.type.kind === "void") refuse("a calendar interval added to an untyped null");
  const moved = shiftTimestamp(call, coerce(call, start, p.anyTimestamp), signed);
  return named(isText(start) ? cast(moved, start.type, call.context) : moved);
}

function betweenIntervals(call: Call, left: Expr, right: Expr, sign: 1 | -1): Expr | undefined {
  const type = tightestType(left.type, right.type, call.context);
  if (!type || !isInterval(type)) return undefined;
  // Beside a calendar interval a null stands for a timestamp, unless it is what is taken away.
  if (!isAnsiInterval(type) && (left.type.kind === "void" || (right.type.kind === "void" && sign > 0)))
    return undefined;
  const operand = (expr: Expr): Expr => (expr.type.kind === "void" ? cast(expr, type, call.context) : expr);
  return combineIntervals(type, operand(left), operand(right), sign);
}

function add(call: Call, a: Expr, b: Expr): Expr {
  const sum = betweenIntervals(call, a, b, 1);
  if (sum) return sum;
  for (const [start, other] of [[a, b] as const, [b, a] as const]) {
    if (isDatetime(start.type) && other.type.kind === "void") {
      return move(call, start, { ...cast(other, DAY_TO_SECOND, call.context), text: other.text }, 1) as Expr;
    }
  }
  const moved = move(call, a, b, 1) ?? move(call, b, a, 1);
  if (moved) return moved;
  const [date, days] = a.type.kind === "date" ? [a, b] : [b, a];
  if (date.type.kind !== "date") return mismatch("+", a, b);
  if (isText(days)) raise("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", "A string cannot be added to a date.");
  return spelt(shiftDays(call, date, days, 1), date, days, (x, y) => `date_add(${x}, ${y})`);
}

function subtractTimestamps(call: Call, left: Expr, right: Expr): Expr {
  const known = isTimestamp(left.type) ? left.type : right.type;
  const type =
    isTimestamp(left.type) && isTimestamp(right.type) && known.kind !== right.type.kind ? TIMESTAMP_NTZ : known;
  const operand = (expr: Expr): Expr<bigint> =>
    isDatetime(expr.type) || expr.type.kind === "void" || (isText(expr) && call.context.ansi)
      ? valuesAre(cast(expr, type, call.context))
      : coerce(call, expr, p.uncast(p.exactly<bigint>(TIMESTAMP)));
  const zone = zoneFor(type, call.context);
  const local = (micros: bigint): bigint => zone.toLocal(checkedTimestamp(micros));
  return strict(DAY_TO_SECOND, [operand(left), operand(right)], (a, b) =>
    intervalOf(local(a) - local(b), DAY_TO_SECOND),
  );
}

function subtractDates(call: Call, left: Expr, right: Expr): Expr {
  const type = { ...DAY_TO_SECOND, to: "day" } as const;
  const dates = [coerce(call, left, p.date), coerce(call, right, p.date)] as const;
  return strict(type, dates, (a, b) => intervalOf(BigInt(a - b) * MICROS_PER_DAY, type));
}

function subtract(call: Call, left: Expr, right: Expr): Expr {
  const result = betweenIntervals(call, left, right, -1) ?? move(call, left, right, -1);
  if (result) return result;
  if (isTimestamp(left.type) || isTimestamp(right.type)) return subtractTimestamps(call, left, right);
  if (right.type.kind === "date") return subtractDates(call, left, right);
  if (left.type.kind !== "date") return mismatch("-", left, right);
  if (right.type.kind === "void" || (isText(right) && call.context.ansi)) return subtractDates(call, left, right);
  if (isText(right)) raise("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", "A string cannot be taken from a date.");
  return spelt(shiftDays(call, left, right, -1), left, right, (a, b) => `date_sub(${a}, ${b})`);
}

function scale(call: Call, operator: "*" | "/", left: Expr, right: Expr): Expr {
  const swapped = operator === "*" && !isInterval(left.type);
  const [interval, factor] = swapped ? [right, left] : [left, right];
  if (!isInterval(interval.type)) return mismatch(operator, left, right);
  const name = operator === "*" ? "multiply_interval" : "divide_interval";
  const spelling: Spelling = (a, b) =>
    isAnsiInterval(interval.type) ? `(${a} ${operator} ${b})` : `${name}(${a}, ${b})`;
  return spelt(scaleInterval(call, operator, interval, factor), interval, factor, spelling);
}

function unary(operator: "negative" | "abs", operand: Expr): Expr {
  const { type } = operand;
  if (operator === "negative" && isInterval(type)) return negateInterval(operand);
  if (isAnsiInterval(type)) {
    const tooLong = (): never => raise("ARITHMETIC_OVERFLOW", "The result is too long for an interval.");
    return strict(type, [operand], (value) => intervalOf(absolute(amountOf(value)), type, tooLong));
  }
  return raise("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", `${operator} does not take ${typeText(type)}.`);
}

/**
 * An operator on dates, timestamps or intervals; undefined when no operand is one. The result has a `text` property
 * only where Spark's name for it is not the operator's usual one.
 */
export function datetimeArithmetic(operator: "+" | "-" | "*" | "/" | "negative" | "abs", call: Call): Expr | undefined {
  const [left, right] = call.args;
  if (!left || !call.args.some(({ type }) => isDatetime(type) || isInterval(type))) return undefined;
  if (operator === "negative" || operator === "abs") return unary(operator, left);
  if (!right) return undefined;
  if (operator === "+") return add(call, left, right);
  return operator === "-" ? subtract(call, left, right) : scale(call, operator, left, right);
}
