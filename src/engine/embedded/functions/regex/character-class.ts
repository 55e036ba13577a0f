import { InvalidPattern, type Reader } from "./reader.js";

type Range = readonly [first: number, last: number];

export interface ClassOptions {
  /** Java folds the case of ASCII letters only, which no JavaScript flag does. */
  readonly ignoreCase: boolean;
  /** Called when the class depends on Unicode's tables. */
  usesCategories(): void;
}

/** Sets of ASCII characters, each written as pairs of a first and a last. */
const SHORTHANDS: Readonly<Record<string, string>> = { d: "09", s: "\t\r  ", w: "09AZ__az" };
const WIDER_SHORTHANDS: Readonly<Record<string, string>> = {
  h: "\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000",
  v: "\n\r\x85\x85\u2028\u2029",
};
const POSIX = new Map(
  Object.entries({
    Lower: "az",
    Upper: "AZ",
    ASCII: "\0\x7f",
    Alpha: "AZaz",
    Digit: "09",
    Alnum: "09AZaz",
    Punct: "!/:@[`{~",
    Graph: "!~",
    Print: " ~",
    Blank: "\t\t  ",
    Cntrl: "\0\x1f\x7f\x7f",
    XDigit: "09AFaf",
    Space: "\t\r  ",
  }),
);
const CATEGORY = /^(?:Is)?(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cf]?)$/;
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

const spell = (code: number): string => `\\u{${code.toString(16)}}`;

const rangesText = (ranges: readonly Range[]): string =>
  ranges.map(([first, last]) => (first === last ? spell(first) : `${spell(first)}-${spell(last)}`)).join("");

function pairsText(pairs: string, negated: boolean): string {
  const codes = [...pairs].map((character) => character.charCodeAt(0));
  const edges = negated ? [0, ...codes.map((code, i) => code + (i % 2 ? 1 : -1)), 0x10ffff] : codes;
  const ranges = edges.flatMap((first, i): Range[] => (i % 2 ? [] : [[first, edges[i + 1] ?? first]]));
  return rangesText(ranges.filter(([first, last]) => first <= last));
}

/** The inside of a JavaScript class for a range of characters. */
export function rangeText(first: number, last: number, ignoreCase: boolean): string {
  const shifted = (a: number, shift: number): Range => [Math.max(first, a) + shift, Math.min(last, a + 25) + shift];
  const otherCase = ignoreCase ? [shifted(0x41, 32), shifted(0x61, -32)] : [];
  return rangesText([[first, last] as const, ...otherCase].filter(([from, to]) => from <= to));
}

/** Reads an escape such as \d or \p{Alpha}, and gives the inside of a JavaScript class. */
export function namedSet(reader: Reader, options: ClassOptions): string | undefined {
  const letter = reader.take(/^\\([dswh]|V|v(?!-))/i)?.[1];
  if (letter) {
    const small = letter.toLowerCase();
    return pairsText(SHORTHANDS[small] ?? WIDER_SHORTHANDS[small] ?? "", letter !== small);
  }
  const property = reader.take(/^\\([pP])(?:\{(\w+)\}|([A-Z]))/);
  if (!property) return undefined;
  const [whole, sign, name = property[3] ?? ""] = property;
  if (options.ignoreCase && /^(Is)?(Lower|Upper|L[ult])$/.test(name)) reader.decline(`${whole} with (?i)`);
  const pairs = POSIX.get(name);
  if (pairs) return pairsText(pairs, sign === "P");
  options.usesCategories();
  return `\\${sign}{${CATEGORY.exec(name)?.[1] ?? reader.decline(whole)}}`;
}

/** Reads one character, plain or escaped. */
export function character(reader: Reader): number {
  const plain = reader.take(/^(?:[^\\]|\\[^A-Za-z0-9])/u)?.[0];
  if (plain) return plain.codePointAt(plain.startsWith("\\") ? 1 : 0) ?? 0;
  const control = CONTROLS[reader.take(/^\\([tnfrae])/)?.[1] ?? ""];
  if (control) return control;
  const octal = reader.take(/^\\0([0-3][0-7]{2}|[0-7]{1,2})/)?.[1];
  if (octal) return Number.parseInt(octal, 8);
  const hex = reader.take(/^\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|x\{([\da-fA-F]{1,6})\})/) ?? reader.decline();
  const code = Number.parseInt(hex.slice(1).join(""), 16);
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? reader.decline(hex[0]) : code;
}

/** Reads members up to a closing bracket or an &&. A bracket that comes first is a member. */
function members(reader: Reader, options: ClassOptions): string {
  let text = "";
  while (text === "" || !reader.sees(/^(\]|&&)/)) {
    if (reader.done) throw new InvalidPattern("a character class is not closed");
    if (reader.sees(/^(&&|\[\^|\\v-)/)) reader.decline();
    if (reader.take(/^\[/)) {
      text += members(reader, options);
      if (!reader.take(/^\]/)) reader.decline();
      continue;
    }
    const set = namedSet(reader, options);
    if (set !== undefined) {
      text += set;
      continue;
    }
    const first = character(reader);
    const last = reader.take(/^-(?=[^[\]])/) ? character(reader) : first;
    if (last < first) throw new InvalidPattern("a range of characters runs backwards");
    text += rangeText(first, last, options.ignoreCase);
  }
  return text;
}

/** Reads a class, from after its opening bracket. */
export function characterClass(reader: Reader, options: ClassOptions): string {
  const negation = reader.take(/^\^/) ? "^" : "";
  const own = `[${negation}${members(reader, options)}]`;
  if (reader.take(/^\]/)) return own;
  // Of intersections, only the usual form is taken: [a-z&&[^aeiou]].
  if (negation || !reader.take(/^&&\[/)) reader.decline();
  const other = characterClass(reader, options);
  return reader.take(/^\]/) ? `(?:(?=${own})${other})` : reader.decline();
}
