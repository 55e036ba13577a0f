import type { Value } from "../../../types/values.js";
import { type Expr, isFoldable, type Operation, type Thunk } from "./expression.js";
import { placed, refuse, uncertain } from "./failures.js";
import { valueKey } from "./ordering.js";
import { NUDGES, type Nudge, noisyValues, withNudge } from "./rounding-noise.js";

/** An argument that a definition mentions twice is evaluated twice, so nesting such calls must stop somewhere. */
const MAX_NODES = 200_000;

const folded = new WeakMap<Operation, Value>();

/** Turns an expression into JavaScript. `input` supplies what only DuckDB has: columns and subqueries. */
export function compile(root: Expr, input: (expr: Expr) => Thunk): Thunk {
  let nodes = 0;
  const visit = (expr: Expr): Thunk => {
    if (++nodes > MAX_NODES) refuse(`an expression of more than ${MAX_NODES} operations`);
    if (expr.kind === "constant") return () => expr.value;
    if (expr.kind === "variable") return () => expr.slot.value;
    if (expr.kind !== "operation") return input(expr);
    if (folded.has(expr)) return () => folded.get(expr) ?? null;
    const args = expr.args.map(visit);
    const run = expr.compile(expr.evaluates === "none" ? args.map(skippable) : args);
    return () => {
      try {
        if (!expr.foldable) return run();
        if (folded.has(expr)) return folded.get(expr) ?? null;
        const before = noisyValues();
        const value = run();
        if (noisyValues() === before) folded.set(expr, value);
        return value;
      } catch (error) {
        throw placed(error, expr.span);
      }
    };
  };
  return visit(root);
}

/** For an argument that Spark may never evaluate: its error becomes a refusal. */
export function skippable<T extends Value>(thunk: Thunk<T>): Thunk<T> {
  return () => {
    try {
      return thunk();
    } catch (error) {
      throw uncertain(error);
    }
  };
}

/** The value of an expression that mentions no column, and whether Spark's may differ. It throws what that throws. */
export function evaluateRoughly(expr: Expr): { value: Value; noisy: boolean } {
  const run = compile(expr, () => refuse("a column where a constant is expected"));
  const before = noisyValues();
  const value = withNudge(undefined, run);
  const differs = (nudge: Nudge): boolean => valueKey(withNudge(nudge, run)) !== valueKey(value);
  return { value, noisy: noisyValues() !== before && NUDGES.some(differs) };
}

/** Likewise, for a use that takes the value for certain. */
export function evaluate<T extends Value>(expr: Expr<T>): T | null {
  const { value, noisy } = evaluateRoughly(expr);
  return noisy
    ? refuse("the last bit of a sine, cosine, tangent or cube root in a constant (round it)")
    : (value as T | null);
}

/** The value of an expression that Spark counts as a constant; undefined for any other. */
export const constantValue = <T extends Value>(expr: Expr<T>): T | null | undefined =>
  isFoldable(expr) ? evaluate(expr) : undefined;
