import { PredictedError } from "../../../errors.js";
import { MICROS_PER_DAY } from "../../../types/calendar.js";
import type { Zone } from "../../../types/zone.js";
import { refuse } from "../expressions/failures.js";
import { parseDateText, parseTimestampText, readTimestampText } from "../functions/cast/datetime-text.js";
import { compilePattern, type Pattern } from "../functions/datetime/pattern/pattern.js";
import type { Options } from "./options.js";

export const ISO_DATE = "yyyy-MM-dd";

/** Spark reports a bad pattern at once, late or never, by where it is used. */
function checked<T>(text: string, use: (pattern: Pattern) => T): T {
  try {
    return use(compilePattern(text));
  } catch (error) {
    if (error instanceof PredictedError) refuse(`the datetime pattern '${text}'`);
    throw error;
  }
}

/** Dates and times in CSV and JSON. The `read` methods give undefined for a bad value. */
export class Datetimes {
  readonly dateFormat: string | undefined;
  readonly timestampFormat: string | undefined;
  private readonly localFormat: string | undefined;
  private readonly fallback: boolean | undefined;
  readonly zone: Zone;

  constructor(options: Options, sessionZone: Zone) {
    options.allowOnly("locale", /^en-US$/i);
    this.zone = options.zone(sessionZone);
    this.dateFormat = options.text("dateFormat");
    this.timestampFormat = options.text("timestampFormat");
    this.localFormat = options.text("timestampNTZFormat");
    const fallback = "enableDateTimeParsingFallback";
    this.fallback = options.text(fallback) === undefined ? undefined : options.flag(fallback);
    if (this.fallback === false && this.dateFormat === undefined) options.refuseValue(fallback);
  }

  /** Refuses patterns that are not valid for this use, whether or not a value needs them. */
  check(use: "parser" | "formatter"): void {
    for (const text of [this.dateFormat, this.timestampFormat, this.localFormat]) {
      if (text !== undefined) checked(text, (pattern) => pattern[use]());
    }
  }

  /** Whether a date that does not match its pattern gets a second, looser reading. */
  get datesFallBack(): boolean {
    return this.fallback ?? this.dateFormat === undefined;
  }

  matchDate(text: string): number | undefined {
    return checked(this.dateFormat ?? ISO_DATE, (pattern) => pattern.parseDate(text));
  }

  readDate(text: string): number | undefined {
    const exact = this.dateFormat === undefined ? parseDateText(text) : this.matchDate(text);
    return exact ?? (this.datesFallBack ? parseDateText(text.replaceAll("GMT", "")) : undefined);
  }

  matchTimestamp(text: string): bigint | undefined {
    if (this.timestampFormat === undefined) return parseTimestampText(text, this.zone);
    return checked(this.timestampFormat, (pattern) => pattern.parseTimestamp(text, this.zone));
  }

  /** For inference. With a pattern, Spark then skips the step that reconciles fields such as `hh` and `a`. */
  looksLikeTimestamp(text: string): boolean {
    // A time alone is one too, though its value would depend on today's date.
    if (this.timestampFormat === undefined) {
      const dated = /^T\d|^\s*\d\d?:/.test(text) ? `2000-01-01 ${text.replace(/^T|^\s+/, "")}` : text;
      return this.matchTimestamp(dated) !== undefined;
    }
    if (/[DGkKha]/.test(this.timestampFormat.replace(/'[^']*'/g, ""))) {
      refuse(`inferring a type under the pattern '${this.timestampFormat}'`);
    }
    return this.matchTimestamp(text) !== undefined;
  }

  readTimestamp(text: string): bigint | undefined {
    const fallsBack = this.fallback ?? this.timestampFormat === undefined;
    return (
      this.matchTimestamp(text) ?? (fallsBack ? parseTimestampText(text.replaceAll("GMT", ""), this.zone) : undefined)
    );
  }

  readLocal(text: string): bigint | undefined {
    const format = this.localFormat;
    const time =
      format === undefined ? readTimestampText(text) : checked(format, (pattern) => pattern.parser(true)(text));
    if (!time || time.zone) return undefined;
    return BigInt.asIntN(64, time.local) === time.local ? time.local : undefined;
  }

  print(value: number | bigint, kind: "date" | "timestamp" | "timestamp_ntz"): string {
    if (kind === "date") {
      return checked(this.dateFormat ?? ISO_DATE, (pattern) => pattern.formatter()(BigInt(value) * MICROS_PER_DAY));
    }
    const format = kind === "timestamp" ? this.timestampFormat : this.localFormat;
    const usual = `${ISO_DATE}'T'HH:mm:ss.SSS${kind === "timestamp" ? "XXXXX" : ""}`;
    return checked(format ?? usual, (pattern) =>
      pattern.formatter()(value as bigint, kind === "timestamp" ? this.zone : undefined),
    );
  }
}
