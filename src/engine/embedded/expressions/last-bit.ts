import { holdsType, isFloating } from "../../../table/types.js";
import type { Expr } from "./expression.js";
import { refuse } from "./failures.js";

/** Java's answer for these may be one bit off JavaScript's. */
const hasUnsureLastBit = (expr: Expr): boolean =>
  expr.kind === "operation" &&
  holdsType(expr.type, isFloating) &&
  !/^(b?round|rint)$/.test(expr.written?.name ?? "") &&
  (/^(sin|cos|tan|sec|csc|cot|cbrt)$/.test(expr.written?.name ?? "") || expr.args.some(hasUnsureLastBit));

/** For a use that shows every bit of a value. */
export function requireExact(expr: Expr): void {
  if (hasUnsureLastBit(expr)) refuse("every digit of a sine, cosine, tangent or cube root (round it)");
}
