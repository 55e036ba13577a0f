import type { ScalarFunction } from "./definition.js";

/** Many functions write NULL in a column's name in place of an argument with no type, so that name is left unknown. */
export const hidingUntyped = (entry: ScalarFunction): ScalarFunction => ({
  ...entry,
  display(args, call) {
    const hides = call.args.some((arg, i) => arg.type.kind === "void" && args[i] !== "NULL" && !call.lambdaArity(i));
    if (hides) return undefined;
    return entry.display ? entry.display(args, call) : `${call.name}(${args.join(", ")})`;
  },
});
