import { refuse } from "../../expressions/failures.js";
import type { CsvSettings } from "./settings.js";

export interface CsvRecord {
  /** A field with nothing in it has the `nullValue`, and one with only quotes the `emptyValue`. */
  readonly fields: readonly string[];
  readonly text: string;
}

const MAX_FIELDS = 20_000;

export function withoutEndBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(0, end);
}

/** Cuts text into fields as univocity, Spark's CSV library, does: it forgives stray quotes in ways of its own. */
class Splitter {
  at = 0;
  private readonly text: string;
  private readonly settings: CsvSettings;
  private readonly newline: string | undefined;

  constructor(text: string, settings: CsvSettings, newline?: string) {
    if (text.includes("\0")) refuse("CSV that holds a NUL character");
    if (text[0] === "\ufeff") refuse("a byte order mark in the middle of CSV");
    this.text = text;
    this.settings = settings;
    this.newline = newline;
  }

  /** Reads up to the end of the record, and stops on its newline. */
  fields(): string[] {
    const { text, settings } = this;
    const fields: string[] = [];
    for (;;) {
      if (settings.trimStart) this.skipBlanks();
      if (text[this.at] === settings.quote) fields.push(this.quoted() || settings.emptyValue);
      else fields.push(this.upToDelimiter("") || settings.nullValue);
      if (fields.length > MAX_FIELDS) refuse("a CSV record with this many fields");
      if (this.at >= text.length || text[this.at] === this.newline) return fields;
      this.at += settings.delimiter.length;
    }
  }

  private atFieldEnd(): boolean {
    const { text, at } = this;
    return at >= text.length || text[at] === this.newline || text.startsWith(this.settings.delimiter, at);
  }

  private skipBlanks(): void {
    while (this.text.charCodeAt(this.at) <= 32 && !this.atFieldEnd()) this.at++;
  }

  private upToDelimiter(before: string): string {
    const start = this.at;
    if (this.newline === undefined) {
      const end = this.text.indexOf(this.settings.delimiter, start);
      this.at = end < 0 ? this.text.length : end;
    } else while (!this.atFieldEnd()) this.at++;
    const value = before + this.text.slice(start, this.at);
    return this.settings.trimEnd ? withoutEndBlanks(value) : value;
  }

  private quoted(): string {
    const { text } = this;
    const { quote, escape: escapeMark } = this.settings;
    const opening = this.at++;
    let value = "";
    /** A quote or an escape, whose meaning hangs on the character after it. */
    let held = "";
    for (; this.at < text.length; this.at++) {
      const character = text[this.at] as string;
      if (held === quote && character !== quote) return this.afterQuote(value);
      if (character !== quote && character !== escapeMark) {
        const start = this.at;
        while (this.at + 1 < text.length && text[this.at + 1] !== quote && text[this.at + 1] !== escapeMark) this.at++;
        value += held + text.slice(start, this.at + 1);
        held = "";
      } else if (held === "") {
        if (!escapeMark && this.at === opening + 1) this.checkEmptyQuotes();
        held = character;
      } else {
        value += character;
        // Unless it is the escape, a doubled quote stays doubled: the second waits as the first did.
        if (held === escapeMark) held = "";
      }
    }
    return opening === text.length - 1 ? quote : value;
  }

  private checkEmptyQuotes(): void {
    const next = this.at + 1;
    if (this.text.startsWith(this.settings.delimiter, next) && this.settings.delimiter.length === 1) return;
    refuse("a doubled quote in CSV that has no escape character");
  }

  /** If more than blanks follows the closing quote, the quotes were part of the value, which runs to the delimiter. */
  private afterQuote(value: string): string {
    const { quote, escape: escapeMark, delimiter } = this.settings;
    const start = this.at;
    if (this.text[start] === escapeMark) refuse("an escape character after a closing quote in CSV");
    this.skipBlanks();
    if (delimiter.length > 1 && (this.at > start || !this.atFieldEnd())) {
      refuse("a stray quote in CSV with a delimiter of several characters");
    }
    if (this.atFieldEnd()) return value;
    return this.upToDelimiter(quote + value + quote + this.text.slice(start, this.at));
  }
}

/** A record that is known to be the whole of this text. */
export const splitRecord = (text: string, settings: CsvSettings): CsvRecord => ({
  fields: new Splitter(text, settings).fields(),
  text,
});

/** The records of a file whose quoted fields may span lines. The first line ending found is the file's. */
export function splitRecords(content: string, settings: CsvSettings): CsvRecord[] {
  if (settings.lineSeparator !== undefined) refuse("the options multiLine and lineSep together");
  const ending = /\r\n?|\n/.exec(content)?.[0] ?? "\n";
  const text = ending === "\n" ? content : content.replaceAll(ending, "\n");
  const splitter = new Splitter(text, settings, "\n");
  const records: CsvRecord[] = [];
  for (; splitter.at < text.length; splitter.at++) {
    const start = splitter.at;
    if (text[start] === settings.comment) {
      const end = text.indexOf("\n", start);
      if (end < 0) refuse("a multiLine CSV file that ends in the middle of a comment");
      splitter.at = end;
    } else if (text[start] !== "\n") {
      const fields = splitter.fields();
      const line = text.slice(start, splitter.at);
      if (fields.length === 1 && withoutEndBlanks(line) === "") refuse("a line of blanks in a multiLine CSV file");
      records.push({ fields, text: line });
    }
  }
  return records;
}
