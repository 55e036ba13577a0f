import {
  type DataType,
  DOUBLE,
  decimal,
  isFloating,
  isIntegral,
  isNumeric,
  sameType,
} from "../../../types/data-types.js";
import { decimalFor } from "../expressions/common-type.js";

/** The type that inference gives to a column with plain values of both types; undefined if they have none in common. */
export function mergePlain(a: DataType, b: DataType): DataType | undefined {
  if (b.kind === "void" || sameType(a, b)) return a;
  if (a.kind === "void") return b;
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (isFloating(a) || isFloating(b)) return DOUBLE;
  if (isIntegral(a) && isIntegral(b)) return a.kind === "bigint" ? a : b;
  const [x, y] = [decimalFor(a), decimalFor(b)];
  const scale = Math.max(x.scale, y.scale);
  const precision = Math.max(x.precision - x.scale, y.precision - y.scale) + scale;
  return precision > 38 ? DOUBLE : decimal(precision, scale);
}
