import type { Span } from "../errors.js";

/**
 * A `word` is a keyword or a bare name, and `quoted` is a name in backticks. `unclosed` is a string, name or comment
 * that runs to the end of the text, and `unknown` is a character that Spark has no use for.
 */
export type TokenKind = "word" | "quoted" | "string" | "number" | "symbol" | "comment" | "unclosed" | "unknown";

export interface Token extends Span {
  readonly kind: TokenKind;
  /** As written. */
  readonly text: string;
  /** What to compare with: a word in upper case, a symbol as it is, and "" for anything else. */
  readonly key: string;
}

const SPACE = /[ \t-\r\u00a0\u1680\u2000-\u200a\u2028\u202f\u205f\u3000]+/y;
const LINE_COMMENT = /--[^\r\n]*(?:(?<=\\)\n[^\r\n]*)*/y;
const COMMENT_MARK = /\/\*(?!\+)|\*\//g;
const STRING = /'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'|"[^"\\]*(?:(?:\\.|"")[^"\\]*)*"|[rR]'[^']*'|[rR]"[^"]*"/sy;
const QUOTED = /`[^`]*(?:``[^`]*)*`/y;
const WORD = /\p{L}+:\/\/[\p{L}\d_/.?=&#%-]+|[\p{L}\d_]+/uy;
const NUMBER = /(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[fd])?(?!\w)|\d+(?:[lsy]|(?:e[+-]?\d+)?(?:bd|[fd])?)/iy;
const SYMBOL = /<=>|>>>|\/\*\+|\*\/|<[>=<]|>[>=]|![=<>]|=[=>]|\|[|>]|::|->|[-+*/%~&|^:?=<>!;(),.[\]]/y;
const OPENS_TYPE = new Set(["ARRAY", "MAP", "STRUCT"]);

function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

/** Comments nest, though a hint inside one does not. */
function commentEnd(text: string, start: number): number {
  let depth = 0;
  COMMENT_MARK.lastIndex = start;
  for (let mark = COMMENT_MARK.exec(text); mark; mark = COMMENT_MARK.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return COMMENT_MARK.lastIndex;
  }
  return 0;
}

function scan(text: string, start: number): [kind: TokenKind, end: number] {
  const closed = (kind: TokenKind, end: number): [TokenKind, number] => (end ? [kind, end] : ["unclosed", text.length]);
  const first = text[start];
  const second = text[start + 1];
  if (first === "'" || first === '"') return closed("string", matchEnd(STRING, text, start));
  if (first === "`") return closed("quoted", matchEnd(QUOTED, text, start));
  if (first === "-" && second === "-") return ["comment", matchEnd(LINE_COMMENT, text, start)];
  if (first === "/" && second === "*" && text[start + 2] !== "+") return closed("comment", commentEnd(text, start));
  if ((first === "r" || first === "R") && (second === "'" || second === '"')) {
    return closed("string", matchEnd(STRING, text, start));
  }
  // The longer reading wins: 1e3 is a number, and 1st is a name.
  const number = matchEnd(NUMBER, text, start);
  const word = matchEnd(WORD, text, start);
  if (number || word) return number >= word ? ["number", number] : ["word", word];
  const symbol = matchEnd(SYMBOL, text, start);
  return symbol ? ["symbol", symbol] : ["unknown", start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1)];
}

/** Cuts any text into Spark's tokens, and never throws. Comments are left out unless asked for; hints are tokens. */
export function tokenize(text: string, { comments = false } = {}): Token[] {
  const tokens: Token[] = [];
  // Spark reads ">>" as two brackets while any ARRAY, MAP or STRUCT, even a function's name, awaits its ">".
  let openTypes = 0;
  for (let start = matchEnd(SPACE, text, 0); start < text.length; ) {
    let [kind, end] = scan(text, start);
    if (openTypes > 0 && text.startsWith(">>", start)) end = start + 1;
    const written = text.slice(start, end);
    const key = kind === "word" ? written.toUpperCase() : kind === "symbol" ? written : "";
    if (OPENS_TYPE.has(key)) openTypes++;
    else if (key === ">" && openTypes > 0) openTypes--;
    if (comments || kind !== "comment") tokens.push({ kind, text: written, key, start, end });
    start = matchEnd(SPACE, text, end) || end;
  }
  return tokens;
}

export const isName = (token: Token | undefined): token is Token & { kind: "word" | "quoted" } =>
  token?.kind === "word" || token?.kind === "quoted";

/** The name that a word or a quoted token stands for. */
export const nameOf = (token: Token): string =>
  token.kind === "quoted" ? token.text.slice(1, -1).replaceAll("``", "`") : token.text;

const ESCAPE = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|.)|''|""/gs;
const ESCAPED: Readonly<Record<string, string>> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  // These two keep their backslash, for LIKE.
  "%": "\\%",
  _: "\\_",
};

function unescaped(code: string): string {
  if (code.length === 1) return ESCAPED[code] ?? code;
  if (code.length === 3) return String.fromCharCode(Number.parseInt(code, 8));
  const point = Number.parseInt(code.slice(1), 16);
  if (point < 0x10000) return String.fromCharCode(point);
  return String.fromCharCode(Math.floor((point - 0x10000) / 0x400) + 0xd800, (point % 0x400) + 0xdc00);
}

export const isRawString = (token: Token): boolean => token.kind === "string" && /^r/i.test(token.text);

/** The text that a string token stands for. */
export function stringOf(token: Token): string {
  if (isRawString(token)) return token.text.slice(2, -1);
  const quote = token.text.charAt(0);
  return token.text.slice(1, -1).replace(ESCAPE, (found) => {
    if (found.startsWith("\\")) return unescaped(found.slice(1));
    return found.startsWith(quote) ? quote : found;
  });
}
