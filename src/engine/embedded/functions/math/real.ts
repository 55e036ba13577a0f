import { DOUBLE } from "../../../../types/data-types.js";
import { constant, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { giveOrTake } from "../../expressions/rounding-noise.js";
import { checkArity, take } from "../arguments.js";
import { type Call, type ScalarFunction, simple } from "../definition.js";
import { cosh, exp, hypot, pow } from "./strict-math.js";

/** Spark shows most of these in capitals, but not all. */
const display = (args: readonly string[], { name }: Call): string =>
  `${["ln", "pow", "rint", "sign"].includes(name) ? name : name.toUpperCase()}(${args.join(", ")})`;

const unary = (name: string, run: (x: number) => number | null): ScalarFunction =>
  simple({
    names: [name],
    examples: [`${name}(0.5)`, `${name}(-2.5D)`, `${name}(100)`],
    takes: [p.double],
    returns: DOUBLE,
    run,
    display,
  });

/** Spark takes these from java.lang.Math, whose last bit is the processor's to choose, unless the result is whole. */
const toLastBit = (value: number): number =>
  Number.isInteger(value) && Math.abs(value) < 2 ** 32
    ? value
    : giveOrTake(value, 2 * Number.EPSILON * Math.abs(value));

const binary = (names: readonly string[], run: (x: number, y: number) => number): ScalarFunction =>
  simple({
    names,
    examples: names.flatMap((name) => [`${name}(3, 4)`, `${name}(-0.5D, 1.5)`]),
    takes: [p.double, p.double],
    returns: DOUBLE,
    run,
    display,
  });

const named = (name: string, value: number): ScalarFunction =>
  simple({
    names: [name],
    examples: [`${name}()`],
    takes: [],
    returns: DOUBLE,
    run: () => value,
    display,
  });

const ofPositive = (log: (x: number) => number) => (x: number) => (x <= 0 ? null : log(x));

function rint(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** Past this a square overflows. */
const HUGE = Math.sqrt(Number.MAX_VALUE);

// Spark has formulas of its own for these, which lose digits that JavaScript's functions keep.
const asinh = (x: number): number =>
  Math.abs(x) >= HUGE ? Math.sign(x) * (Math.LN2 + Math.log(Math.abs(x))) : Math.log(x + Math.sqrt(x * x + 1));
const acosh = (x: number): number =>
  x >= HUGE ? Math.LN2 + Math.log(x) : x < 1 ? Number.NaN : Math.log(x + Math.sqrt(x * x - 1));
const atanh = (x: number): number => 0.5 * (Math.log1p(x) - Math.log1p(-x));

export const REAL_FUNCTIONS: readonly ScalarFunction[] = [
  named("e", Math.E),
  named("pi", Math.PI),
  ...(["sqrt", "expm1", "asin", "acos", "atan", "sinh", "tanh"] as const).map((name) => unary(name, Math[name])),
  ...(["cbrt", "sin", "cos", "tan"] as const).map((name) => unary(name, (x) => toLastBit(Math[name](x)))),
  unary("exp", exp),
  unary("cosh", cosh),
  unary("sec", (x) => 1 / toLastBit(Math.cos(x))),
  unary("csc", (x) => 1 / toLastBit(Math.sin(x))),
  unary("cot", (x) => 1 / toLastBit(Math.tan(x))),
  unary("asinh", asinh),
  unary("acosh", acosh),
  unary("atanh", atanh),
  unary("degrees", (x) => x * (180 / Math.PI)),
  unary("radians", (x) => x * (Math.PI / 180)),
  unary("rint", rint),
  unary("ln", ofPositive(Math.log)),
  unary("log10", ofPositive(Math.log10)),
  unary(
    "log2",
    ofPositive((x) => Math.log(x) / Math.LN2),
  ),
  unary("log1p", (x) => (x <= -1 ? null : Math.log1p(x))),
  binary(["pow", "power"], pow),
  binary(["atan2"], (y, x) => Math.atan2(y + 0, x + 0)),
  binary(["hypot"], hypot),
  {
    kind: "scalar",
    names: ["log"],
    examples: ["log(10, 1000)", "log(2.5)", "log(1, 2)"],
    resolve(call) {
      checkArity(call, 1, 2);
      const args = call.args.length === 1 ? [constant(DOUBLE, Math.E), ...call.args] : call.args;
      return strict(DOUBLE, take({ ...call, args }, p.double, p.double), (base, x) =>
        base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base),
      );
    },
    display: (args) => `LOG(${args.length === 1 ? "E(), " : ""}${args.join(", ")})`,
  },
  simple({
    names: ["sign", "signum"],
    examples: ["sign(-2.5)", "signum(0)", "sign(INTERVAL -3 MONTH)"],
    takes: [p.oneOf(p.double, p.yearMonthInterval, p.dayTimeInterval)],
    returns: DOUBLE,
    run: (x) => Math.sign(Number(x)),
    display,
  }),
];
