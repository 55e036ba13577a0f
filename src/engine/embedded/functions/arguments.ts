import { type DataType, isNested, sameType, typeText } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { widerType } from "../expressions/common-type.js";
import type { Expr } from "../expressions/expression.js";
import { raise, refuse } from "../expressions/failures.js";
import { valuesAre } from "../expressions/operations.js";
import { isOrderable } from "../expressions/ordering.js";
import { exactly, type Parameter } from "../expressions/parameters.js";
import { cast } from "./cast/cast.js";
import type { Call } from "./definition.js";

type ExprsOf<Parameters> = { [K in keyof Parameters]: Parameters[K] extends Parameter<infer T> ? Expr<T> : never };

export function checkArity({ name, args }: Call, least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  const wanted = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  raise("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", `${name} takes ${wanted} arguments, but was given ${args.length}.`);
}

export function checkOrderable({ name }: Call, type: DataType): void {
  if (isOrderable(type)) return;
  raise("DATATYPE_MISMATCH.INVALID_ORDERING_TYPE", `${name} cannot compare values of type ${typeText(type)}.`);
}

/** The argument as the parameter takes it, cast if Spark would cast it. */
export function coerce<T extends Value>(call: Call, arg: Expr, parameter: Parameter<T>): Expr<T> {
  if (parameter.accepts(arg.type)) return valuesAre(arg);
  const type = parameter.convert(arg.type, call.context);
  if (type) return valuesAre(cast(arg, type, call.context));
  const detail = `${call.name} needs ${parameter.label} where it was given ${typeText(arg.type)}.`;
  return raise("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", detail);
}

/** The argument as a value of another argument's type. */
export function coerceTo(call: Call, arg: Expr, type: DataType): Expr {
  // Spark's answer hangs on which parts may be null.
  if (isNested(type) && arg.type.kind === type.kind && !sameType(arg.type, type))
    refuse(`the implicit cast of ${typeText(arg.type)} to ${typeText(type)}`);
  return coerce(call, arg, exactly(type));
}

/** The call's arguments, one for each parameter. */
export function take<const Parameters extends readonly Parameter[]>(
  call: Call,
  ...parameters: Parameters
): ExprsOf<Parameters> {
  checkArity(call, parameters.length);
  return parameters.map((parameter, i) => coerce(call, call.args[i] as Expr, parameter)) as ExprsOf<Parameters>;
}

/** The call with its last, optional arguments filled in. `required` is the number that come before them. */
export function withDefaults<C extends Call>(call: C, required: number, ...defaults: Expr[]): C {
  checkArity(call, required, required + defaults.length);
  return { ...call, args: [...call.args, ...defaults.slice(call.args.length - required)] };
}

/** The arguments cast to the one type that holds them all. */
export function unify(call: Call, args: readonly Expr[], promoteText = true): { type: DataType; args: Expr[] } {
  const types = args.map((arg) => arg.type);
  const type = widerType(types, call.context, promoteText);
  if (type) return { type, args: args.map((arg) => cast(arg, type, call.context)) };
  const detail = `${call.name} needs values of one type, but was given ${[...new Set(types.map(typeText))].join(", ")}.`;
  return raise("DATATYPE_MISMATCH.DATA_DIFF_TYPES", detail);
}
