import { refuse } from "../../expressions/failures.js";

/** Java is sure to reject the pattern. */
export class InvalidPattern extends Error {}

/** A place in a Java regular expression. */
export class Reader {
  readonly #pattern: string;
  #rest: string;

  constructor(pattern: string) {
    this.#pattern = pattern;
    // As Java does, turn each \Q…\E into escapes before anything else is read.
    const escaped = (text: string): string =>
      [...text].map((character) => `\\x{${character.codePointAt(0)?.toString(16)}}`).join("");
    this.#rest = pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gsu, (whole, quoted?: string) => {
      if (quoted === "") this.decline("an empty quotation");
      return quoted === undefined ? whole : escaped(quoted);
    });
  }

  get done(): boolean {
    return this.#rest === "";
  }

  sees(expected: RegExp): boolean {
    return expected.test(this.#rest);
  }

  /** Moves past what `expected`, which must start with ^, finds here. */
  take(expected: RegExp): RegExpExecArray | undefined {
    const match = expected.exec(this.#rest) ?? undefined;
    this.#rest = this.#rest.slice(match?.[0].length ?? 0);
    return match;
  }

  decline(piece = `"${[...this.#rest].slice(0, 4).join("")}"`): never {
    return refuse(`${piece} in the regular expression ${this.#pattern}`);
  }
}
