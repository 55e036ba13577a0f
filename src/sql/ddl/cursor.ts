import { type Span, SparkinError } from "../../errors.js";
import { nearest } from "../../nearest.js";
import { type DeclaredColumn, named } from "../../table/declaration.js";
import { closing, nameAt } from "../outline/name-at.js";
import { isName, nameOf, type Token } from "../tokens.js";

/** A place among the tokens of one statement. */
export class Cursor {
  #at = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
    /** The file, line and caret for a span of the text. */
    readonly place: (span: Span) => string,
  ) {}

  get token(): Token | undefined {
    return this.tokens[this.#at];
  }

  get atEnd(): boolean {
    return this.token === undefined;
  }

  key(ahead = 0): string {
    return this.tokens[this.#at + ahead]?.key ?? "";
  }

  /** Whether any of these runs of keywords, such as "NOT NULL", comes next. */
  sees(...choices: readonly string[]): boolean {
    return choices.some((words) => words.split(" ").every((word, ahead) => this.key(ahead) === word));
  }

  /** The column whose name comes next, if any does. */
  seesOneOf(columns: readonly DeclaredColumn[]): DeclaredColumn | undefined {
    return this.token && named(columns, nameOf(this.token));
  }

  /** Passes over the first of these runs that comes next. */
  accept(...choices: readonly string[]): boolean {
    const words = choices.find((choice) => this.sees(choice));
    if (words !== undefined) this.#at += words.split(" ").length;
    return words !== undefined;
  }

  expect(words: string): void {
    if (!this.accept(words)) this.unexpected(/\w/.test(words) ? words : `"${words}"`);
  }

  /** Passes over one token, or over a pair of brackets and all that they hold. */
  skip(): void {
    const last = this.sees("(") ? closing(this.tokens, this.#at) : this.#at;
    if (last >= this.tokens.length) this.fail(this.atEnd ? "the statement ends too soon" : "this is never closed");
    this.#at = last + 1;
  }

  /** The text that `move` passes over. */
  textOf(move: () => void): Span & { readonly text: string } {
    const first = this.#at;
    move();
    if (this.#at === first) this.unexpected("more");
    const [start, end] = [this.tokens[first]?.start ?? 0, this.tokens[this.#at - 1]?.end ?? 0];
    return { start, end, text: this.text.slice(start, end) };
  }

  name(wanted: string): string {
    const { token } = this;
    if (!isName(token)) this.unexpected(wanted);
    this.#at++;
    return nameOf(token);
  }

  dottedName(): readonly string[] {
    const name = nameAt(this.tokens, this.#at) ?? this.unexpected("a table's name");
    if (name.parts.length > 3) this.fail("a table's name has at most three parts", name);
    this.#at = name.next;
    return name.parts;
  }

  string(): void {
    if (this.token?.kind !== "string") this.unexpected("text in quotes");
    while (this.token?.kind === "string") this.#at++;
  }

  /** `known` are the words that could have stood here. */
  unexpected(wanted: string, known: Iterable<string> = []): never {
    const { token } = this;
    const near = token?.kind === "word" ? nearest(token.text, known) : undefined;
    const found = token === undefined ? "the statement ends" : `found "${token.text.slice(0, 30)}"`;
    return this.fail(`expected ${wanted}, but ${found}${near === undefined ? "" : `. Did you mean ${near}?`}`);
  }

  fail(cause: string, span: Span | undefined = this.token ?? this.tokens.at(-1)): never {
    throw new SparkinError(`cannot read the schema: ${cause}\n\n${this.place(span ?? { start: 0, end: 0 })}`);
  }
}
