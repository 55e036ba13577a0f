import type { Call, Expression, FrameBound } from "../ast.js";
import { doubted, mark, rejected } from "./problems.js";

type Of<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

const LITERAL_TYPES = new Set(["date", "time", "timestamp", "timestamp_ltz", "timestamp_ntz", "interval", "x"]);
const INTEGER_BITS: Readonly<Record<string, number>> = { Y: 8, S: 16, L: 64 };
const LARGEST_FLOAT = 3.4028234663852886e38;
const UNITS = ["year", "month", "day", "hour", "minute", "second"];

/** Whether its text is a good date or interval is left to whoever reads the value. */
export function typedLiteral(literal: Of<"typedLiteral">): Expression {
  if (LITERAL_TYPES.has(literal.type)) return literal;
  const detail = `Literals of the type "${literal.type.toUpperCase()}" are not supported.`;
  return mark(literal, rejected("UNSUPPORTED_TYPED_LITERAL", detail, literal));
}

function isInRange({ digits, suffix }: Of<"number">): boolean {
  const bits = INTEGER_BITS[suffix];
  if (bits !== undefined) return BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);
  return Math.abs(Number(digits)) <= (suffix === "F" ? LARGEST_FLOAT : Number.MAX_VALUE);
}

function isTooPrecise(digits: string): boolean {
  const [, whole = "", fraction = "", exponent = "0"] = /^-?(\d*)\.?(\d*)(?:e(.+))?$/i.exec(digits) ?? [];
  const precision = Math.max(1, (whole + fraction).replace(/^0+/, "").length);
  const scale = fraction.length - Number(exponent);
  return Math.max(precision, scale, precision - scale) > 38;
}

export function number(literal: Of<"number">): Expression {
  const { digits, suffix } = literal;
  if (/e[+-]?\d{9}/i.test(digits)) return mark(literal, doubted("a number with so large an exponent", literal));
  if (suffix === "BD" || (suffix === "" && !/e/i.test(digits))) {
    const detail = `The number ${digits} needs more than the 38 digits that a decimal can hold.`;
    return mark(literal, isTooPrecise(digits) && rejected("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", detail, literal));
  }
  const detail = `The number ${digits}${suffix} is outside the range of its type.`;
  return mark(literal, !isInRange(literal) && rejected("INVALID_NUMERIC_LITERAL_RANGE", detail, literal));
}

export function isUnitRange(from: string, to: string): boolean {
  return from === "year" ? to === "month" : from !== "month" && UNITS.indexOf(from) < UNITS.indexOf(to);
}

export function intervalRange(literal: Of<"intervalRange">): Expression {
  const { from, to } = literal;
  return mark(literal, !isUnitRange(from, to) && doubted(`an interval from ${from} to ${to}`, literal));
}

export function interval(literal: Of<"interval">): Expression {
  const { parts } = literal;
  if (parts.some(({ unit }) => unit.startsWith("nano")))
    return mark(literal, doubted("an interval of nanoseconds", literal));
  const inMonths = parts.filter(({ unit }) => /^(?:year|month)/.test(unit)).length;
  if (inMonths > 0 && inMonths < parts.length) {
    return mark(literal, doubted("an interval that mixes years or months with smaller units", literal));
  }
  return mark(
    literal,
    parts.some(({ amount }) => /\p{L}/u.test(amount)) && doubted("an interval with letters in its amount", literal),
  );
}

export function quotedUnit(call: Call): Expression {
  const detail = `The unit of ${call.name.join(".")} is written without quotes, as in DAY.`;
  return mark(call, rejected("INVALID_PARAMETER_VALUE.DATETIME_UNIT", detail, call));
}

export function predicate(test: Expression): Expression {
  if (test.kind !== "like") return test;
  if (test.patterns.length === 0) return mark(test, doubted("LIKE with an empty list of patterns", test));
  // Spark evaluates such a list before it has cast anything in it.
  const isArithmetic = (item: Expression) =>
    item.kind === "unary" || (item.kind === "binary" && item.operator !== "||");
  if (test.quantifier && test.patterns.some(isArithmetic))
    return mark(test, doubted("arithmetic in a list of patterns", test));
  const detail = "The ESCAPE of LIKE must be exactly one character.";
  return mark(test, (test.escape ?? "\\").length !== 1 && rejected("INVALID_ESC", detail, test));
}

/** Spark wants a frame's offset resolved before analysis, so even 1 + 1.0 will not do. */
function isPlainOffset(offset: Expression): boolean {
  if (offset.kind === "parentheses") return isPlainOffset(offset.inner);
  if (offset.kind === "cast") return offset.operand.kind === "number" && /^(?:int|bigint)/i.test(offset.type.text);
  if (offset.kind === "unary")
    return /^[+-]$/.test(offset.operator) && /^(?:number|interval)/.test(offset.operand.kind);
  return ["number", "interval", "intervalRange", "typedLiteral", "string", "null", "boolean", "parameter"].includes(
    offset.kind,
  );
}

export function frameBound(bound: FrameBound & { readonly offset: Expression }): FrameBound {
  return mark(
    bound,
    !isPlainOffset(bound.offset) && doubted("a window frame whose bound is not a literal", bound.offset),
  );
}
