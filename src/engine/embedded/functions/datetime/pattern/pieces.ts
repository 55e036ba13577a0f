import { raise, refuse } from "../../../expressions/failures.js";

/** A run of one pattern letter, such as `yyyy`. */
export interface Letters {
  readonly kind: "letters";
  readonly letter: string;
  readonly count: number;
}

export type Piece =
  | Letters
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "optional"; readonly pieces: readonly Piece[] };

export type PatternUse = "format" | "parse" | "parseLocal";

/** How often Java lets each letter repeat. */
const COUNTS: readonly (readonly [letters: string, counts: readonly number[]])[] = [
  ["aF", [1]],
  ["dhHkKms", [1, 2]],
  ["D", [1, 2, 3]],
  ["GMLEQqz", [1, 2, 3, 4]],
  ["XxZ", [1, 2, 3, 4, 5]],
  ["y", [1, 2, 3, 4, 5, 6]],
  ["S", [1, 2, 3, 4, 5, 6, 7, 8, 9]],
  ["V", [2]],
  ["Ov", [1, 4]],
];

const unquotedParts = (pattern: string): string[] => pattern.split("'").filter((_, index) => index % 2 === 0);
const quotesBalance = (pattern: string): boolean => pattern.split("'").length % 2 === 1;

/** The condition for a pattern that Spark itself turns down, before Java sees it. */
function bannedBySpark(pattern: string, use: PatternUse): string | undefined {
  for (const part of unquotedParts(pattern)) {
    if (/[YWwuec]/.test(part)) return "INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_WEEK_BASED_PATTERN";
    if (/[ABnNp]/.test(part) || (use !== "format" && /[EFqQ]/.test(part))) {
      return "INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER";
    }
    if (/([GMLEQq])\1{4}|y{7}/.test(part)) return "INVALID_DATETIME_PATTERN.LENGTH";
  }
  return undefined;
}

/** Whether Spark 2 took the pattern, which changes the error for one that is no longer valid. */
const wasValid = (pattern: string): boolean =>
  quotesBalance(pattern) && unquotedParts(pattern).every((part) => !/[ABCIJN-RT-Vbcefgijlnopqrtvx]|X{4}/.test(part));

function reject(pattern: string, use: PatternUse, condition = "INVALID_DATETIME_PATTERN.WITH_SUGGESTION"): never {
  const detail = `'${pattern}' is not a valid datetime pattern.`;
  if (use === "parseLocal") raise("INVALID_DATETIME_PATTERN.WITH_SUGGESTION", detail);
  if (!wasValid(pattern)) raise(condition, detail);
  const changed = `'${pattern}' has not been a valid datetime pattern since Spark 3.`;
  return raise("INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION", changed);
}

/** Splits a pattern into pieces, and fails as Spark does on an invalid one. */
export function readPattern(pattern: string, use: PatternUse): readonly Piece[] {
  const banned = bannedBySpark(pattern, use);
  if (banned) reject(pattern, use, banned);
  // To parse fractions, Spark reads the pattern by a second route, which has other rules for quotes.
  if (use !== "format" && pattern.includes("S") && (pattern.includes("''") || !quotesBalance(pattern))) {
    refuse(`the quotes in the datetime pattern '${pattern}'`);
  }
  const root: Piece[] = [];
  const open = [root];
  for (const [text, letter, quoted] of pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|./gs)) {
    const pieces = open.at(-1) ?? root;
    if (letter === "g" || open.length > 50) refuse(`the datetime pattern '${pattern}'`);
    if (letter) {
      const allowed = COUNTS.some(([letters, counts]) => letters.includes(letter) && counts.includes(text.length));
      pieces.push(allowed ? { kind: "letters", letter, count: text.length } : reject(pattern, use));
    } else if (quoted !== undefined) {
      pieces.push({ kind: "literal", text: quoted.replaceAll("''", "'") || "'" });
    } else if (text === "[") {
      const inner: Piece[] = [];
      pieces.push({ kind: "optional", pieces: inner });
      open.push(inner);
    } else if (text === "]" && open.length > 1) {
      open.pop();
    } else {
      pieces.push("]{}#'".includes(text) ? reject(pattern, use) : { kind: "literal", text });
    }
  }
  return root;
}

export const hasEra = (pattern: string): boolean => unquotedParts(pattern).some((part) => part.includes("G"));

export const refusePiece = ({ letter, count }: Letters): never =>
  refuse(`'${letter.repeat(count)}' in a datetime pattern`);
