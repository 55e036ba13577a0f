import { mayGiveNull } from "../expressions/common-type.js";
import { type Expr, isFoldable, type Operation, readsInput } from "../expressions/expression.js";

// Rules speak of a call's arguments as Spark has them. `written.args` lacks the casts that Spark adds, and still
// mentions what grouping has since replaced with columns. `args` has both, but in a shape that suits the engine.

/** What an expression shares with its copies under another spelling. */
function identityOf(expr: Expr): unknown {
  switch (expr.kind) {
    case "operation":
      return expr.compile;
    case "column":
      return expr.id;
    case "variable":
      return expr.slot;
    case "aggregation":
      return expr.args;
    case "subquery":
      return expr.plan;
    case "constant":
      return expr;
  }
}

export const isImplicitCast = (expr: Expr): expr is Operation =>
  expr.kind === "operation" && expr.written?.name === "cast";

const mayCastToNull = (expr: Expr): boolean =>
  isImplicitCast(expr) && expr.args.some((operand) => mayGiveNull(operand.type, expr.type) || mayCastToNull(operand));

/** For each argument as written, what now stands for it under the operation, with its casts; undefined if unknown. */
export function argumentsOf(operation: Operation): readonly (Expr | undefined)[] {
  const { written, args } = operation;
  if (!written) return args;
  if (!written.operands) return written.args.map((arg, i) => (isFoldable(arg) ? arg : args[i]));
  const identities = new Set(written.args.map(identityOf));
  const found = new Map<unknown, Expr>();
  const search = (before: Expr, now: Expr | undefined, outermostCast?: Expr): void => {
    if (!now) return;
    if (identities.has(identityOf(before))) {
      // BETWEEN reads its value twice, and may cast it otherwise for each bound.
      const use = outermostCast ?? now;
      for (const key of [before, identityOf(before)])
        if (!found.has(key) || (key === before && mayCastToNull(use))) found.set(key, use);
    } else if (before.kind === "operation" && now.kind === "operation") {
      const cast = isImplicitCast(now) ? (outermostCast ?? now) : undefined;
      for (const [i, operand] of before.args.entries()) search(operand, now.args[i], cast);
    }
  };
  for (const [i, operand] of written.operands.entries()) search(operand, args[i]);
  return written.args.map((arg) => found.get(arg) ?? found.get(identityOf(arg)) ?? (readsInput(arg) ? undefined : arg));
}
