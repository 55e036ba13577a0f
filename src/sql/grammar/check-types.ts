import type { Span } from "../../errors.js";
import type { TypeNode } from "../ast.js";
import { isUnitRange } from "./check-expressions.js";
import { doubted, mark, type Problem, rejected } from "./problems.js";

const PLAIN_TYPES = new Set(
  `boolean tinyint byte smallint short int integer bigint long float real double date timestamp timestamp_ltz
   timestamp_ntz time interval string binary void variant decimal dec numeric`.split(/\s+/),
);

export const type = (node: TypeNode, problem: Problem | undefined): TypeNode => mark(node, problem);

export const collation = (span: Span): Problem => doubted("COLLATE", span);

export function intervalType(from: string, to: string | null, span: Span): Problem | undefined {
  return to === null || isUnitRange(from, to) ? undefined : doubted(`an interval from ${from} to ${to}`, span);
}

function decimalProblem(precision: number, scale: number, span: Span): Problem | undefined {
  if (scale > precision) return doubted("a decimal whose scale is more than its precision", span);
  if (precision <= 38) return undefined;
  return rejected(
    "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
    `Decimal precision ${precision} exceeds max precision 38.`,
    span,
  );
}

export function namedType(name: string, sizes: readonly string[], span: Span): Problem | undefined {
  const [size, scale = 0] = sizes.map(Number);
  const shown = name.toUpperCase();
  if (sizes.some((digits) => digits.length > 9) || name === "geometry" || name === "geography") {
    return doubted(`the type ${shown}`, span);
  }
  if (["char", "character", "varchar"].includes(name) && sizes.length <= 1) {
    const detail = `The type "${shown}" needs a length, as in ${shown}(10).`;
    return size === undefined ? rejected("DATATYPE_MISSING_SIZE", detail, span) : undefined;
  }
  if (size === undefined) {
    if (PLAIN_TYPES.has(name)) return undefined;
    if (name === "array" || name === "map" || name === "struct") {
      return rejected(
        `INCOMPLETE_TYPE_DEFINITION.${shown}`,
        `The type "${shown}" must say what it holds, between < and >.`,
        span,
      );
    }
  } else if (["decimal", "dec", "numeric"].includes(name) && sizes.length <= 2)
    return decimalProblem(size, scale, span);
  else if (name === "time")
    return sizes.length === 1 && size <= 6 ? undefined : doubted("this precision of TIME", span);
  const written = sizes.length > 0 ? `${shown}(${sizes.join(",")})` : shown;
  return rejected("UNSUPPORTED_DATATYPE", `Unsupported data type "${written}".`, span);
}
