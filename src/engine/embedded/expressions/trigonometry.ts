import { holdsType, isFloating } from "../../../table/types.js";
import type { Expr } from "./expression.js";
import { refuse } from "./failures.js";

/** Java's answer for these may be one bit off, and which way depends on the processor. */
const restsOnTrigonometry = (expr: Expr): boolean =>
  expr.kind === "operation" &&
  holdsType(expr.type, isFloating) &&
  !/^(b?round|rint)$/.test(expr.written?.name ?? "") &&
  (/^(sin|cos|tan|sec|csc|cot)$/.test(expr.written?.name ?? "") || expr.args.some(restsOnTrigonometry));

/** For a use that shows every bit of a value. */
export function requireExact(expr: Expr): void {
  if (restsOnTrigonometry(expr)) refuse("every digit of a sine, cosine or tangent (round it)");
}
