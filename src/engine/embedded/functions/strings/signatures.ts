import type { Expr } from "../../expressions/expression.js";
import { binary, oneOf, string } from "../../expressions/parameters.js";
import type { Call } from "../definition.js";

export const stringOrBinary = oneOf(string, binary);

export const isBinary = (arg: Expr | undefined): boolean => arg?.type.kind === "binary";

/** A character for each byte, so that what works on text works on bytes. */
export const latin = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1");

/** A function that casts nothing has each argument of type void replaced by a literal null, which shows. */
export const voidsAsNull = (args: readonly string[], call: Call): string[] =>
  args.map((text, i) => (call.args[i]?.type.kind === "void" ? "NULL" : text));

export const showingVoidsAsNull = (args: readonly string[], call: Call): string =>
  `${call.name}(${voidsAsNull(args, call).join(", ")})`;

/** Spells a call as Spark does when it shows the arguments that were left out. `required` come before those. */
export const showing =
  (required: number, ...defaults: string[]) =>
  (args: readonly string[], call: Pick<Call, "name">): string =>
    `${call.name}(${[...args, ...defaults.slice(args.length - required)].join(", ")})`;
