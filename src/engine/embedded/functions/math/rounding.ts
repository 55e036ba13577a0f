import { BIGINT, type DecimalType, decimal, INT, isIntegral } from "../../../../types/data-types.js";
import { absolute, type Decimal, pow10, type Rounding, rescale } from "../../../../types/decimal.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { checkArity, take, withDefaults } from "../arguments.js";
import { decimalOfDouble, nearestDouble, nearestFloat } from "../cast/float-text.js";
import { BITS, fitsBits, type Numeric, saturate, wrapToBits } from "../cast/numbers.js";
import type { Call, ScalarFunction } from "../definition.js";
import { overflow } from "../operators/calculate.js";

/** Spark's own arithmetic gives out somewhere past this. */
const MAX_PLACES = 5000;

const roundExact = ({ unscaled, scale }: Decimal, places: number, mode: Rounding): Decimal =>
  places >= scale ? { unscaled, scale } : { unscaled: rescale(unscaled, scale, places, mode), scale: places };

function roundedType({ precision, scale }: DecimalType, places: number): DecimalType {
  const kept = Math.max(0, Math.min(scale, places));
  return decimal(Math.min(38, Math.max(precision - scale + 1 + kept, 1 - places)), kept);
}

function roundTo(call: Call, value: Expr<Numeric>, placesExpr: Expr<number>, mode: Rounding): Expr {
  const places = constantValue(placesExpr) ?? 0;
  if (Math.abs(places) > MAX_PLACES) refuse(`rounding to ${places} places`);
  const from = value.type;
  const to = from.kind === "decimal" ? roundedType(from, places) : from;
  const atScale = (exact: Decimal, scale: number): bigint => {
    const rounded = roundExact(exact, places, mode);
    return rescale(rounded.unscaled, rounded.scale, scale, "down");
  };
  return strict(to, [value, placesExpr], (number) => {
    if (from.kind === "decimal" && to.kind === "decimal") {
      const result = atScale({ unscaled: BigInt(number), scale: from.scale }, to.scale);
      if (absolute(result) < pow10(to.precision)) return result;
      return raise("NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION", `${result} has more than 38 digits.`);
    }
    if (isIntegral(from)) {
      const result = atScale({ unscaled: BigInt(number), scale: 0 }, 0);
      const bits = BITS[from.kind];
      return call.context.ansi && !fitsBits(result, bits) ? overflow(from.kind) : wrapToBits(result, bits);
    }
    if (!Number.isFinite(number)) return number;
    const rounded = roundExact(decimalOfDouble(number as number), places, mode);
    return from.kind === "float" ? nearestFloat(rounded) : nearestDouble(rounded);
  });
}

const toNearest = (name: string, mode: Rounding): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  examples: ["2.5", "-2.345, 2", "1.005D, 2", "0.125F, 2", "125, -1", "127Y, -1", "95.5, -2", "'2.5'"].map(
    (args) => `${name}(${args})`,
  ),
  resolve(call) {
    const [value, places] = take(withDefaults(call, 1, constant(INT, 0)), p.numeric, p.int);
    if (!isFoldable(places))
      raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", `${name} needs a constant number of places.`);
    return roundTo(call, value, places, mode);
  },
  display: ([value, places = "0"]) => `${name}(${value}, ${places})`,
});

function toWhole(call: Call, mode: "floor" | "ceiling"): Expr {
  const [value] = take(call, p.oneOf(p.double, p.decimal, p.bigint));
  const from = value.type;
  if (from.kind === "decimal") {
    const type = from.scale === 0 ? from : roundedType(from, 0);
    return strict(type, [value], (unscaled) => rescale(unscaled as bigint, from.scale, 0, mode));
  }
  const round = mode === "floor" ? Math.floor : Math.ceil;
  return strict(BIGINT, [value], (number) => (typeof number === "bigint" ? number : saturate(round(number), 64)));
}

const directed = (names: readonly string[], mode: "floor" | "ceiling"): ScalarFunction => ({
  kind: "scalar",
  names,
  examples: ["-0.1", "5.5D", "5", "5L", "3.1411, 3", "3345.1D, -2", "15, -1"].flatMap((args) =>
    names.map((name) => `${name}(${args})`),
  ),
  resolve(call) {
    checkArity(call, 1, 2);
    const given = call.args[1];
    if (!given) return toWhole(call, mode);
    if (given.type.kind !== "int" || (constantValue(given) ?? null) === null) {
      raise("NON_FOLDABLE_ARGUMENT", `${call.name} needs its number of places as a constant int.`);
    }
    return roundTo(call, ...take(call, p.decimal, p.int), mode);
  },
  display: (args, { name }) =>
    `${args.length === 1 && name !== "ceiling" ? name.toUpperCase() : name}(${args.join(", ")})`,
});

export const ROUNDING: readonly ScalarFunction[] = [
  toNearest("round", "halfUp"),
  toNearest("bround", "halfEven"),
  directed(["ceil", "ceiling"], "ceiling"),
  directed(["floor"], "floor"),
];
