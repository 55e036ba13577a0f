import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DOUBLE,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
  VOID,
} from "../../../../types/data-types.js";
import { rescale } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import { isAnsiInterval, isAtomic, tightestType, widerDecimal } from "../../expressions/common-type.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant, lazy } from "../../expressions/operations.js";
import { compareValues } from "../../expressions/ordering.js";
import { checkOrderable } from "../arguments.js";
import { fitsBits } from "../cast/numbers.js";
import type { Call, ScalarFunction } from "../definition.js";
import {
  bothValues,
  castBoth,
  differentTypes,
  duckdbInfix,
  infix,
  meetDecimal,
  type Pair,
  pairOf,
  promoteAnsiText,
} from "./operands.js";

export type ComparisonOperator = "=" | "<=>" | "<" | "<=" | ">" | ">=";

/** The same type but for the names of fields. */
export function sameShape(a: DataType, b: DataType): boolean {
  if (a.kind === "array" && b.kind === "array") return sameShape(a.element, b.element);
  if (a.kind === "map" && b.kind === "map") return sameShape(a.key, b.key) && sameShape(a.value, b.value);
  if (a.kind !== "struct" || b.kind !== "struct") return sameType(a, b);
  return (
    a.fields.length === b.fields.length && a.fields.every(({ type }, i) => sameShape(type, b.fields[i]?.type ?? VOID))
  );
}

function promoteLegacyText(call: Call, pair: Pair): Pair {
  const others = pair.map((side) => side.type).filter((type) => type.kind !== "string");
  const other = others.length === 1 ? others[0] : undefined;
  if (!other || !isAtomic(other) || isAnsiInterval(other)) return pair;
  return castBoth(call, pair, other.kind === "decimal" && other.scale > 0 ? DOUBLE : other);
}

/** Outside ANSI mode a boolean equals the number 1 or 0. */
function numberBesideBoolean(call: Call, pair: Pair): Expr | undefined {
  const counts = !call.context.ansi && pair.some((side) => side.type.kind === "boolean");
  return counts ? pair.find((side) => isNumeric(side.type)) : undefined;
}

/** Both sides, cast to the type in which they compare. `equality` is false for the operators that order. */
export function comparable(call: Call, left: Expr, right: Expr, equality = true): Pair {
  const promoted = (call.context.ansi ? promoteAnsiText : promoteLegacyText)(call, [left, right]);
  const pair = meetDecimal(call, promoted);
  const [a, b] = [pair[0].type, pair[1].type];
  const number = equality ? numberBesideBoolean(call, pair) : undefined;
  const isZero = number?.kind === "constant" && number.value === 0n;
  const decimals = a.kind === "decimal" && b.kind === "decimal" ? widerDecimal(a, b) : undefined;
  const type = (isZero ? BIGINT : number?.type) ?? decimals ?? tightestType(a, b, call.context);
  if (!type && !sameShape(a, b)) differentTypes(call, pair);
  checkOrderable(call, type ?? a);
  return castBoth(call, pair, type ?? a);
}

/**
 * Spark orders a whole number against a decimal literal by rounding the literal, and answers at once, even for a
 * null, when the literal lies beyond every bigint.
 */
function roundLiteral(relation: ComparisonOperator, pair: Pair): Pair | boolean {
  const side = pair.findIndex((expr) => expr.kind === "constant" && expr.type.kind === "decimal");
  const [literal, other] = [pair[side], pair[1 - side]];
  if (relation === "=" || relation === "<=>" || !other || !isIntegral(other.type)) return pair;
  if (literal?.kind !== "constant" || literal.type.kind !== "decimal" || literal.value === null) return pair;
  const [value, scale] = [literal.value as bigint, literal.type.scale];
  const [floor, ceiling] = [rescale(value, scale, 0, "floor"), rescale(value, scale, 0, "ceiling")];
  const literalIsLower = relation.startsWith(">") === (side === 1);
  if (!fitsBits(floor, 64) || !fitsBits(ceiling, 64)) return literalIsLower === value < 0n;
  const bound = literalIsLower === relation.endsWith("=") ? ceiling : floor;
  return side === 0 ? [constant(BIGINT, bound), other] : [other, constant(BIGINT, bound)];
}

const ACCEPTS: Readonly<Record<ComparisonOperator, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "<=>": (order) => order === 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** Spark's optimizer compares a constant with each branch of a CASE, and knows that a value equals itself. */
function mayBeSettledEarly([left, right]: Pair): boolean {
  if (isFoldable(left) && isFoldable(right)) return false;
  const branchesBeside = (side: Expr, other: Expr): boolean =>
    side.kind === "operation" && side.branches === true && isFoldable(other);
  return (
    branchesBeside(left, right) ||
    branchesBeside(right, left) ||
    (left.kind === "operation" && left.written?.name !== "cast" && left.text !== undefined && left.text === right.text)
  );
}

export function compare(relation: ComparisonOperator, call: Call, left: Expr, right: Expr): Expr<boolean> {
  const rounded = roundLiteral(relation, [left, right]);
  if (typeof rounded === "boolean") return lazy(BOOLEAN, [left, right], () => rounded, { evaluates: "none" });
  const pair = comparable(call, ...rounded, relation === "=" || relation === "<=>");
  // Spark's join finds no such null equal to another.
  if (relation === "<=>" && pair.every((side) => side.type.kind === "void" && !isFoldable(side)))
    refuse("<=> of two columns that have no type");
  const accepts = ACCEPTS[relation];
  const run = (a: Value, b: Value): boolean | null =>
    relation !== "<=>" && (a === null || b === null) ? null : accepts(compareValues(a, b));
  // DuckDB has rules of its own for the nulls inside nested values.
  const duckdb = isNested(pair[0].type)
    ? undefined
    : duckdbInfix(relation === "<=>" ? "IS NOT DISTINCT FROM" : relation);
  return {
    ...lazy(BOOLEAN, pair, ([a, b]) => run(...bothValues(a, b, (value) => value === null)), {
      evaluates: mayBeSettledEarly(pair) ? "none" : "all",
      role: relation,
      duckdb,
    }),
    written: { name: relation, args: pair },
  };
}

function display(relation: ComparisonOperator, texts: readonly string[], call: Call): string | undefined {
  const pair = pairOf(call);
  if (numberBesideBoolean(call, pair)?.kind === "constant") return undefined;
  const rounded = roundLiteral(relation, pair);
  if (typeof rounded === "boolean") return String(rounded);
  const shown = rounded.map((side, i) =>
    side !== pair[i] && side.kind === "constant" ? `${side.value}` : `${texts[i]}`,
  );
  return infix(relation)(shown, call);
}

const EXAMPLES = [
  ...["1 ? 2", "2L ? 1.5", "1.5 ? 2", "1.50 ? 1.5", "0D ? -0D", "double('NaN') ? 1F", "'b' ? 'a'", "'10' ? 9"],
  ...["'1.5' ? 1.5", "true ? 1", "NULL ? NULL", "X'80' ? X'7F'", "array(1, NULL) ? array(1, NULL)"],
  ...["named_struct('a', 1) ? named_struct('b', 2)", "DATE'2024-02-29' ? '2024-2-29'", "16777217 ? 16777216F"],
  "DATE'2024-02-29' ? TIMESTAMP'2024-02-29 00:00:00'",
];

export const COMPARISONS: readonly ScalarFunction[] = (["=", "<=>", "<", "<=", ">", ">="] as const).map((relation) => ({
  kind: "scalar",
  names: relation === "=" ? ["=", "=="] : [relation],
  examples: EXAMPLES.map((example) => example.replace("?", relation)),
  resolve: (call) => compare(relation, call, ...pairOf(call)),
  display: (texts, call) => display(relation, texts, call),
}));
