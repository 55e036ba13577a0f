import { INT } from "../../../../types/data-types.js";
import { evaluate } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { childrenOf, contains, isFoldable, readsInput } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant } from "../../expressions/operations.js";
import { tentatively } from "../../expressions/tentative.js";
import type { Call } from "../../functions/definition.js";
import { invoke } from "../../functions/invoke.js";
import type { Column, Plan } from "../../plan/plan.js";
import { inputsOf } from "../../plan/plan.js";
import { bottomUp } from "../../plan/properties.js";
import type { Environment } from "../names/scope.js";

// A char(n) column is a string that Spark's rule ApplyCharTypePadding treats specially. Compared with a constant or
// with another such column, the shorter side is filled up with spaces. It stays one for as long as it is only renamed.

/** The length of each char column, by id. */
type Lengths = ReadonlyMap<number, number>;

const NONE: Lengths = new Map();
const COMPARISONS = new Set(["=", "==", "<=>", "<", "<=", ">", ">=", "in"]);
const ofTables = new WeakMap<Plan, Lengths>();

const byPlace = (columns: readonly Column[], lengths: readonly (number | undefined)[]): Lengths =>
  new Map(columns.flatMap(({ id }, i) => (lengths[i] === undefined ? [] : [[id, lengths[i]] as const])));

export function noteCharColumns(table: Plan, lengths: readonly (number | undefined)[]): void {
  ofTables.set(table, byPlace(table.output, lengths));
}

export const charLengths: (plan: Plan) => Lengths = bottomUp((plan) => {
  const inputs = inputsOf(plan);
  const below: Lengths = new Map(inputs.flatMap((input) => [...charLengths(input)]));
  if (below.size === 0) return ofTables.get(plan) ?? NONE;
  if (plan.kind === "setOperation")
    return byPlace(
      plan.output,
      (inputs[0]?.output ?? []).map(({ id }) => below.get(id)),
    );
  if (plan.kind !== "project") return below;
  const lengthOf = (expr: Expr): number | undefined => (expr.kind === "column" ? below.get(expr.id) : undefined);
  const keepsLength = (part: Expr): boolean => part.type.kind === "struct" && childrenOf(part).some(lengthOf);
  if (plan.items.some(({ expr }) => contains(expr, keepsLength))) refuse("a char column as a struct's field");
  return byPlace(
    plan.output,
    plan.items.map(({ expr }) => lengthOf(expr)),
  );
});

/** The arguments of an operator, as Spark compares them. */
export function withPadding(
  name: string,
  args: readonly Expr[],
  { charLengths: known, context }: Environment,
): readonly Expr[] {
  if (!known || !COMPARISONS.has(name)) return args;
  const declared = args.map((arg) => (arg.kind === "column" ? known.get(arg.id) : undefined));
  if (name === "in" ? declared[0] === undefined : declared.every((length) => length === undefined)) return args;
  const others = args.filter((_, i) => (name === "in" ? i > 0 : declared[i] === undefined));
  if (others.some((arg) => !isFoldable(arg) && (name === "in" || !readsInput(arg))))
    refuse("comparing a char column with what Spark may take for a constant");
  if (!others.every((arg) => isFoldable(arg) && (arg.type.kind === "string" || arg.type.kind === "void"))) return args;
  const written = others.map((arg) => [...String(tentatively(() => evaluate(arg)) ?? "")].length);
  const length = Math.max(...written, ...declared.map((each) => each ?? 0));
  const padded = (arg: Expr): Expr => ({ ...invoke("rpad", [arg, constant(INT, length)], context), text: arg.text });
  return args.map((arg, i) => (arg.type.kind === "string" && declared[i] !== length ? padded(arg) : arg));
}

/** Refuses a char column in a call that Spark turns into comparisons. */
export function checkNotCompared({ name, args }: Call, { charLengths: known }: Environment): void {
  if (
    known &&
    (COMPARISONS.has(name) || name === "decode" || name === "equal_null") &&
    args.some((arg) => arg.kind === "column" && known.has(arg.id))
  )
    refuse(`a char column given to ${name}`);
}
