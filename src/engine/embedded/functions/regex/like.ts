import { BOOLEAN } from "../../../../types/data-types.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import { string } from "../../expressions/parameters.js";
import { tentatively } from "../../expressions/tentative.js";
import { checkArity, take } from "../arguments.js";
import type { Call, FunctionDefinition } from "../definition.js";
import { memoized } from "../memo.js";
import { mapCase } from "../strings/letter-case.js";

/** The parts between the pattern's % signs. Finding each in turn, as early as can be, needs no backtracking. */
function partsOf(pattern: string, escapeCharacter: string): RegExp[] {
  const parts = ["^"];
  const characters = pattern[Symbol.iterator]();
  for (const character of characters) {
    const isEscape = character === escapeCharacter;
    const literal: string | undefined = isEscape ? characters.next().value : character;
    if (literal === undefined) {
      raise("INVALID_FORMAT.ESC_AT_THE_END", `The pattern ${pattern} ends with its escape character.`);
    }
    if (isEscape && !["_", "%", escapeCharacter].includes(literal)) {
      raise("INVALID_FORMAT.ESC_IN_THE_MIDDLE", `The pattern ${pattern} escapes ${literal}, which is no wildcard.`);
    }
    if (!isEscape && character === "%") parts.push("");
    else
      parts.push(parts.pop() + (!isEscape && character === "_" ? "." : `\\u{${literal.codePointAt(0)?.toString(16)}}`));
  }
  return parts.map((part, i) => new RegExp(i === parts.length - 1 ? `${part}$` : part, "gsu"));
}

function matchesParts(text: string, parts: readonly RegExp[]): boolean {
  let from = 0;
  return parts.every((part) => {
    part.lastIndex = from;
    const found = part.test(text);
    from = part.lastIndex;
    return found;
  });
}

function escapeOf({ args: [, , given] }: Call): string {
  if (!given) return "\\";
  if (given.kind === "constant" && typeof given.value === "string" && given.value.length === 1) return given.value;
  return refuse("an escape character that is not a literal of one character");
}

function like(call: Call): Expr {
  checkArity(call, 2, 3);
  const escapeCharacter = escapeOf(call);
  const operands = take({ ...call, args: call.args.slice(0, 2) }, string, string);
  const folded = (arg: Expr<string>): Expr<string> =>
    call.name === "ilike" ? mapCase("lower", arg, call.context) : arg;
  const args = [folded(operands[0]), folded(operands[1])] as const;
  const compile = memoized((pattern) => partsOf(pattern, escapeCharacter));
  const known = isFoldable(args[0]) ? undefined : constantValue(args[1]);
  // Spark's generated code fails before it sees a row, and its interpreter only at a row that is not null.
  if (known) tentatively(() => compile(known));
  const isPlain = typeof known === "string" && !known.includes(escapeCharacter) && !known.includes("\0");
  return strict(BOOLEAN, args, (text, pattern) => matchesParts(text, compile(pattern)), {
    duckdb: isPlain ? (text, pattern) => `(${text} LIKE ${pattern})` : undefined,
  });
}

export const LIKE: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["like"],
    role: "like",
    examples: [
      "'a😀c\\nd' LIKE 'a_c%'",
      "like('50%', '%\\\\%')",
      "'a_b' LIKE 'a/_%' ESCAPE '/'",
      "'abc' NOT LIKE '%b%c'",
    ],
    resolve: like,
    display([text, pattern], call) {
      const escapeCharacter = escapeOf(call);
      if (escapeCharacter === "'") return undefined;
      return `${text} LIKE ${pattern}${escapeCharacter === "\\" ? "" : ` ESCAPE '${escapeCharacter}'`}`;
    },
  },
  {
    kind: "scalar",
    names: ["ilike"],
    neverConstant: true,
    examples: ["'ÉCOLE' ILIKE 'é_o%'", "ilike('A_b', 'a/_B', '/')"],
    resolve: like,
    display: (args) => `ilike(${args.slice(0, 2).join(", ")})`,
  },
];
