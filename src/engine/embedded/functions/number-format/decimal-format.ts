import { type DataType, isFloating } from "../../../../types/data-types.js";
import { type Decimal, decimalText, pow10, rescale } from "../../../../types/decimal.js";
import { refuse } from "../../expressions/failures.js";
import { exactDigits, grouped, isNegative, magnitudeOf, shortestDigits } from "./double-digits.js";

interface Layout {
  readonly prefix: string;
  readonly suffix: string;
  readonly leastWhole: number;
  /** 0 for no separators. */
  readonly groupSize: number;
  readonly leastPlaces: number;
  readonly mostPlaces: number;
}

const AFFIX = "[ $€£¥%A-DF-Za-z]*";
const PATTERN = new RegExp(`^(${AFFIX})([#,]*[0,]*)(?:\\.(?=[0#])(0*)(#*))?(${AFFIX})$`);
const MAX_PLACES = 100;

/** The common patterns of java.text.DecimalFormat: no exponent, no quotes and no pattern for negative numbers. */
function layoutOf(pattern: string): Layout {
  const [, prefix = "", whole = "", zeros, hashes = "", suffix = ""] = PATTERN.exec(pattern) ?? [];
  const isKnown = /[0#]$/.test(whole) || (whole === "" && zeros);
  if (!isKnown || /%.*%/.test(pattern) || pattern.length > MAX_PLACES) refuse(`the number pattern ${pattern}`);
  return {
    prefix,
    suffix,
    // With a point and no zero at all, as in #.##, Java takes the last # before the point for a zero.
    leastWhole: zeros === "" && !whole.includes("0") ? 1 : whole.replace(/[#,]/g, "").length,
    groupSize: /,([^,]*)$/.exec(whole)?.[1]?.length ?? 0,
    leastPlaces: zeros?.length ?? 0,
    mostPlaces: (zeros?.length ?? 0) + hashes.length,
  };
}

function doubleDigits(value: number, places: number): Decimal {
  const digits = shortestDigits(value, places);
  const isTie = digits.scale === places + 1 && digits.unscaled % 10n === 5n;
  if (isTie && Math.abs(value) < 1e-3) refuse("rounding a tie in a double under 0.001");
  return isTie ? exactDigits(value) : digits;
}

/** `format` is a pattern, or a number of decimal places. */
export function formatNumber(number: number | bigint, type: DataType, format: number | string): string | null {
  if (typeof format === "number" && format < 0) return null;
  if (typeof format === "number" && format > MAX_PLACES) refuse(`more than ${MAX_PLACES} decimal places`);
  const usual = typeof format === "number" && format > 0 ? `#,##0.${"0".repeat(format)}` : "#,##0";
  const layout = layoutOf((typeof format === "string" && format) || usual);
  const factor = `${layout.prefix}${layout.suffix}`.includes("%") ? 2 : 0;
  const value = isFloating(type) ? Number(number) * 10 ** factor : BigInt(number) * pow10(factor);
  if (Number.isNaN(value)) return "NaN";
  const framed = (digits: string): string => `${isNegative(value) ? "-" : ""}${layout.prefix}${digits}${layout.suffix}`;
  if (typeof value === "number" && !Number.isFinite(value)) return framed("∞");

  const { unscaled, scale } =
    typeof value === "number"
      ? doubleDigits(value, layout.mostPlaces)
      : magnitudeOf(value, type.kind === "decimal" ? type.scale : 0);
  const rounded = decimalText(rescale(unscaled, scale, layout.mostPlaces, "halfEven"), layout.mostPlaces);
  const [before = "", after = ""] = rounded.split(".");
  const whole = before.replace(/^0+/, "").padStart(layout.leastWhole, "0");
  const fraction = after.replace(/0+$/, "").padEnd(layout.leastPlaces, "0");
  return framed(`${layout.groupSize ? grouped(whole, layout.groupSize) : whole}${fraction && `.${fraction}`}` || "0");
}
