import type { Span } from "../../errors.js";
import { isValidName } from "../names.js";
import { nameOf, stringOf, type Token } from "../tokens.js";
import { TERMINALS } from "./parser.js";

/** Matches nothing in the grammar. */
const UNUSABLE = "?";

function terminalOf(token: Token): string | undefined {
  switch (token.kind) {
    case "word":
      return isValidName(token) ? (TERMINALS.get(token.key) ?? TERMINALS.get("<word>")) : undefined;
    case "symbol":
      return TERMINALS.get(token.key);
    case "number":
      if (/^\d+$/.test(token.text)) return TERMINALS.get("<integer>");
      return TERMINALS.get(/^[\d.]+$/.test(token.text) ? "<decimal>" : "<number>");
    default:
      return TERMINALS.get(`<${token.kind}>`);
  }
}

/** What the generated parser reads: one character a token, so that its offsets are indexes of tokens. */
export class TokenInput {
  readonly encoded: string;
  readonly #tokens: readonly Token[];

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
    this.encoded = tokens.map((token) => terminalOf(token) ?? UNUSABLE).join("");
  }

  at(index: number): Token {
    const token = this.#tokens[index];
    if (token === undefined) throw new Error(`The grammar asked for token ${index} of ${this.#tokens.length}`);
    return token;
  }

  spanAt(index: number): Span {
    return this.span({ start: index, end: index + 1 });
  }

  /** The span of the text that a range of one or more tokens covers. */
  span(range: Span): Span {
    return { start: this.at(range.start).start, end: this.at(range.end - 1).end };
  }

  /** A range of tokens as written, with one space for any gap or comment. */
  text(range: Span): string {
    const tokens = this.#tokens.slice(range.start, range.end);
    return tokens
      .map((token, index) => (index > 0 && tokens[index - 1]?.end !== token.start ? " " : "") + token.text)
      .join("");
  }

  name(index: number): string {
    return nameOf(this.at(index));
  }

  string(index: number): string {
    return stringOf(this.at(index));
  }
}
