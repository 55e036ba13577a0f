import { type DataType, isFloating, isIntegral, isNumeric, STRING, typeText } from "../../../../types/data-types.js";
import { absolute, decimalText, rescale } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import type { Context } from "../../expressions/context.js";
import { evaluate } from "../../expressions/evaluate.js";
import { refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { cast } from "../cast/cast.js";
import { BITS } from "../cast/numbers.js";
import { wellFormed } from "../strings/characters.js";
import { grouped, isNegative, shortestDigits } from "./double-digits.js";

export interface Argument {
  readonly value: Value;
  readonly type: DataType;
}

interface Specifier {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

const SPECIFIER = /%(?:([1-9]\d{0,3})\$)?([-+ 0,(<]*)([1-9]\d{0,3})?(?:\.(\d{1,2}))?([sSbBdxXofeE%n])|%.?/gs;

/** The flags that each conversion of java.util.Formatter takes, and a point if it takes a precision. */
const ALLOWED: Readonly<Record<string, string>> = {
  s: "-.",
  b: "-.",
  d: "-+ 0,(",
  x: "-0",
  o: "-0",
  f: "-+ 0,(.",
  e: "-+ 0(.",
};

function isValid({ flags, width, precision, conversion }: Specifier): boolean {
  const used = [...flags, ...(precision === undefined ? [] : ["."])];
  const clash = /(.).*\1|[-0].*[-0]|[+ ].*[+ ]/.test(flags) || (width === 0 && /[-0]/.test(flags));
  return !clash && used.every((flag) => ALLOWED[conversion]?.includes(flag));
}

/** Java's text for the value as Spark holds it, in which a date is a count of days. */
function plainText({ value, type }: Argument, context: Context): string {
  if (value === null || (typeof value !== "object" && !isNumeric(type)) || isIntegral(type)) return String(value);
  if (type.kind === "decimal" && type.scale <= 6) return decimalText(value as bigint, type.scale);
  if (!isFloating(type)) refuse(`formatting ${typeText(type)} with %s`);
  return String(evaluate(cast(constant(type, value), STRING, context)));
}

function signed(negative: boolean, digits: string, { flags, width }: Specifier): string {
  const plus = /[+ ]/.exec(flags)?.[0] ?? "";
  const [before, after] = negative ? (flags.includes("(") ? ["(", ")"] : ["-", ""]) : [plus, ""];
  const [whole = "", ...fraction] = digits.split(".");
  const text = [flags.includes(",") ? grouped(whole) : whole, ...fraction].join(".") + after;
  return before + text.padStart(flags.includes("0") ? width - before.length : 0, "0");
}

function floatingText(value: number, { conversion, precision = 6 }: Specifier): string {
  const { unscaled, scale } = shortestDigits(value, conversion === "e" ? Infinity : precision);
  if (conversion === "f") return decimalText(rescale(unscaled, scale, precision, "halfUp"), precision);
  const length = String(unscaled).length;
  const digits = String(rescale(unscaled, length - 1, precision, "halfUp"));
  // Rounding 9.99 up makes one digit more.
  const exponent = value === 0 ? 0 : length - 1 - scale + (digits.length - precision - 1);
  const mantissa = decimalText(BigInt(digits.slice(0, precision + 1)), precision);
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function converted(argument: Argument, specifier: Specifier, context: Context): string {
  const { value, type } = argument;
  const { conversion, precision } = specifier;
  if (conversion === "b") return String(value !== null && value !== false).slice(0, precision);
  if (conversion === "s" || value === null) return wellFormed(plainText(argument, context).slice(0, precision));
  if (isIntegral(type) && "dxo".includes(conversion)) {
    const whole = BigInt(value as number | bigint);
    if (conversion === "d") return signed(whole < 0n, String(absolute(whole)), specifier);
    return signed(false, BigInt.asUintN(BITS[type.kind], whole).toString(conversion === "x" ? 16 : 8), specifier);
  }
  if (isFloating(type) && "fe".includes(conversion) && Number.isFinite(value)) {
    return signed(isNegative(value as number), floatingText(value as number, specifier), specifier);
  }
  return refuse(`formatting the ${typeText(type)} ${String(value)} with %${conversion}`);
}

/** java.util.Formatter. Its errors have no condition in Spark, so they are refused. */
export function printf(format: string, args: readonly Argument[], context: Context): string {
  let [next, last] = [0, -1];
  const replace = (whole: string, index?: string, flags = "", width = "", places?: string, letter = ""): string => {
    if (whole === "%%") return "%";
    const precision = places === undefined ? undefined : Number(places);
    const specifier = {
      flags: flags.replace("<", ""),
      width: Number(width),
      precision,
      conversion: letter.toLowerCase(),
    };
    if (whole === "%n") return "\n";
    if (!(specifier.conversion in ALLOWED) || !isValid(specifier)) refuse(`the format specifier ${whole}`);
    if (!flags.includes("<")) last = index ? Number(index) - 1 : next++;
    const text = converted(args[last] ?? refuse(`${whole} with no argument`), specifier, context);
    const cased = letter === specifier.conversion ? text : text.toUpperCase();
    return flags.includes("-") ? cased.padEnd(specifier.width) : cased.padStart(specifier.width);
  };
  return format.replace(SPECIFIER, replace);
}
