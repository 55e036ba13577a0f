import { SparkinError } from "../errors.js";

/** A number as written, since JSON.parse would round it. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

/** An object with its keys as written: in order, and with any repeats. */
export class JsonObject {
  constructor(
    readonly entries: readonly (readonly [string, Json])[],
    readonly offset: number,
  ) {}
}

export type Json = null | boolean | string | JsonNumber | JsonObject | readonly Json[];

export class JsonError extends SparkinError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const SPACE = /\s*/y;
const WORD = /true|false|null|NaN|-?Infinity|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const MAX_DEPTH = 200;

/** Reads JSON values one after another. A bare NaN or Infinity, which Python writes, is a number. */
export class JsonReader {
  offset = 0;

  constructor(private readonly text: string) {}

  atEnd(): boolean {
    return this.peek() === undefined;
  }

  value(depth = 0): Json {
    if (depth > MAX_DEPTH) throw new JsonError(`it is nested more than ${MAX_DEPTH} deep`, this.offset);
    const next = this.peek();
    const start = this.offset;
    if (next === '"') return this.string();
    if (next === "[") return this.list("]", () => this.value(depth + 1));
    if (next === "{") {
      const entries = this.list("}", () => this.entry(depth + 1));
      return new JsonObject(entries, start);
    }
    WORD.lastIndex = start;
    const word = WORD.exec(this.text)?.[0] ?? this.fail("a value (text goes in double quotes)");
    this.offset += word.length;
    if (word === "null") return null;
    return word === "true" || word === "false" ? word === "true" : new JsonNumber(word);
  }

  fail(wanted: string): never {
    const found = /^.{1,12}/u.exec(this.text.slice(this.offset, this.offset + 24))?.[0];
    throw new JsonError(`expected ${wanted} but ${found === undefined ? "it ends" : `found ${found}`}`, this.offset);
  }

  private entry(depth: number): [string, Json] {
    if (this.peek() !== '"') this.fail("a name in double quotes");
    const key = this.string();
    if (!this.accept(":")) this.fail("a colon");
    return [key, this.value(depth)];
  }

  private list<T>(close: string, item: () => T): T[] {
    this.offset++;
    const items: T[] = [];
    if (this.accept(close)) return items;
    do items.push(item());
    while (this.accept(","));
    if (!this.accept(close)) this.fail(`a comma or ${close}`);
    return items;
  }

  private string(): string {
    let end = this.offset + 1;
    while (end < this.text.length && this.text[end] !== '"') end += this.text[end] === "\\" ? 2 : 1;
    // Gherkin has already turned \n into a line break, so one may stand in a string.
    const quoted = this.text.slice(this.offset, end + 1).replace(/[\n\t]/g, (raw) => (raw === "\n" ? "\\n" : "\\t"));
    try {
      const text: string = JSON.parse(quoted);
      this.offset = end + 1;
      return text;
    } catch {
      return this.fail("text with a closing quote and only JSON's escapes");
    }
  }

  private peek(): string | undefined {
    SPACE.lastIndex = this.offset;
    SPACE.test(this.text);
    this.offset = SPACE.lastIndex;
    return this.text[this.offset];
  }

  private accept(mark: string): boolean {
    const matches = this.peek() === mark;
    if (matches) this.offset++;
    return matches;
  }
}

export function parseJson(text: string): Json {
  const reader = new JsonReader(text);
  const value = reader.value();
  return reader.atEnd() ? value : reader.fail("the end");
}

export function jsonText(json: Json): string {
  if (json instanceof JsonNumber) return json.text;
  if (json instanceof JsonObject) {
    return `{${json.entries.map(([key, value]) => `${JSON.stringify(key)}:${jsonText(value)}`).join(",")}}`;
  }
  return Array.isArray(json) ? `[${json.map(jsonText).join(",")}]` : JSON.stringify(json);
}
