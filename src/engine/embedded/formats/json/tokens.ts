import { refuse } from "../../expressions/failures.js";
import { BadJson, type Leniency, Scanner } from "./scanner.js";

/** `special` is NaN or an infinity. */
export type Token = "{" | "}" | "[" | "]" | "name" | "string" | "whole" | "fraction" | "special" | "boolean" | "null";

interface Scope {
  readonly closer: "}" | "]" | undefined;
  started: boolean;
  name?: string;
}

const MAX_DEPTH = 500;

/**
 * A stream of JSON tokens, which fails when Jackson's does: a name is read together with the start of its value, a
 * string only when it is wanted or passed, and what follows the first value never.
 */
export class Tokens {
  current: Token | undefined;
  /** Where the current value starts in the source. */
  start = 0;
  private readonly scanner: Scanner;
  private readonly singleQuotes: boolean;
  private scope: Scope = { closer: undefined, started: false };
  private readonly outerScopes: Scope[] = [];
  private afterName: Token | undefined;
  private unreadString = false;
  private value = "";

  constructor(source: string, allows: Leniency) {
    this.scanner = new Scanner(source, allows);
    this.singleQuotes = allows.singleQuotes ?? false;
  }

  /** The name that the current token belongs to; undefined in an array. */
  get name(): string | undefined {
    return (this.current === "{" || this.current === "[" ? this.outerScopes.at(-1) : this.scope)?.name;
  }

  /** The content of a string, or a number or word as it is written. */
  text(): string {
    if (this.unreadString) {
      this.unreadString = false;
      this.value = this.scanner.string('"');
    }
    return this.value;
  }

  /** The current value exactly as it is written. */
  sourceText(): string {
    const { start } = this;
    this.skipChildren();
    return this.scanner.source.slice(start, this.scanner.at);
  }

  next(): Token | undefined {
    const token = this.current === "name" ? this.afterName : this.scan();
    if (token !== "name") this.afterName = undefined;
    if (token === "{" || token === "[") {
      if (this.outerScopes.push(this.scope) > MAX_DEPTH) refuse("JSON nested this deep");
      this.scope = { closer: token === "{" ? "}" : "]", started: false };
    }
    this.current = token;
    return token;
  }

  /** Moves on, and says whether there is more before this closing bracket. */
  nextBefore(closer: "}" | "]"): boolean {
    const token = this.next();
    return token !== undefined && token !== closer;
  }

  /** From an opening bracket, moves to the one that closes it. */
  skipChildren(): void {
    for (let depth = Number(this.current === "{" || this.current === "["); depth > 0; ) {
      const token = this.next();
      if (token === undefined) throw new BadJson();
      if (token === "{" || token === "[") depth++;
      else if (token === "}" || token === "]") depth--;
    }
  }

  private take(): string {
    const character = this.scanner.take();
    if (character === undefined) throw new BadJson();
    return character;
  }

  private scan(): Token | undefined {
    const { scanner, scope } = this;
    this.text();
    let character = scope.closer ? this.take() : scanner.take();
    if (character === undefined) return undefined;
    if (character === "}" || character === "]") {
      if (character !== scope.closer) scanner.unexpected();
      this.scope = this.outerScopes.pop() as Scope;
      return character;
    }
    const needsComma = scope.started && scope.closer;
    scope.started = true;
    if (needsComma) character = character === "," ? this.take() : scanner.unexpected();
    if (scope.closer !== "}") return this.scanValue(character);
    scope.name = scanner.name(character);
    this.current = "name";
    if (this.take() !== ":") scanner.unexpected();
    this.afterName = this.scanValue(this.take());
    return "name";
  }

  private scanValue(first: string): Token {
    this.start = this.scanner.at - 1;
    if (first === "{" || first === "[") return first;
    if (first === '"') this.unreadString = true;
    else if (first === "'" && this.singleQuotes) this.value = this.scanner.string(first);
    else {
      const text = this.scanner.literal(!this.scope.closer);
      this.value = text;
      if (/\d/.test(text)) return /[.e]/i.test(text) ? "fraction" : "whole";
      return text === "null" ? "null" : text === "true" || text === "false" ? "boolean" : "special";
    }
    return "string";
  }
}
