import type { Zone } from "../../../../types/zone.js";
import { refuse } from "../../expressions/failures.js";
import { Datetimes } from "../datetimes.js";
import type { Options } from "../options.js";
import { type RecordSettings, recordSettings } from "../records.js";

/** Where a setting is one character, the empty string means none. */
export interface CsvSettings extends RecordSettings {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  readonly header: boolean;
  readonly inferSchema: boolean;
  readonly preferDate: boolean;
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
  readonly nullValue: string;
  readonly nullValueGiven: boolean;
  readonly emptyValue: string;
  /** The spellings of NaN and the infinities. */
  readonly specials: ReadonlyMap<string, number>;
  readonly quoteAll: boolean;
  readonly escapeQuotes: boolean;
  readonly datetimes: Datetimes;
}

const ESCAPED: Readonly<Record<string, string>> = { t: "\t", b: "\b", f: "\f", '"': '"', "'": "'", "\\": "\\" };

export function csvSettings(options: Options, zone: Zone, use: "read" | "write"): CsvSettings {
  const written = options.text("sep", "delimiter") ?? ",";
  const unusable = (): never => refuse(`the delimiter '${written}' with these options`);
  const delimiter = written.replace(/\\(.?)/gs, (_, letter: string) => ESCAPED[letter] ?? unusable());
  const [quote, escapeMark, comment] = [
    options.character("quote", '"'),
    options.character("escape", "\\"),
    options.character("comment", ""),
  ];
  const marks = [quote, escapeMark, comment].filter(Boolean);
  if (/^$|[\r\n\0]/.test(delimiter) || marks.some((mark) => mark <= " " || delimiter.includes(mark))) unusable();
  if (comment && (comment === quote || comment === escapeMark)) options.refuseValue("comment");
  for (const name of ["charToEscapeQuoteEscaping", "maxColumns", "inputBufferSize", "columnPruning", "extension"]) {
    options.allowOnly(name);
  }
  options.allowOnly("codec", /^(none|uncompressed|gzip)$/i);
  options.allowOnly("maxCharsPerColumn", /^-1$/);
  options.allowOnly("enforceSchema", /^true$/i);
  options.allowOnly("unescapedQuoteHandling", /^STOP_AT_DELIMITER$/i);
  options.allowOnly("lineSep", use === "write" ? /^(\r\n|.)$/s : /^.$/s);
  const datetimes = new Datetimes(options, zone);
  datetimes.check(use === "read" ? "parser" : "formatter");
  return {
    ...recordSettings(options),
    delimiter,
    quote,
    escape: escapeMark,
    comment,
    header: options.flag("header"),
    inferSchema: options.flag("inferSchema"),
    preferDate: options.flag("preferDate", true),
    trimStart: options.flag("ignoreLeadingWhiteSpace", use === "write"),
    trimEnd: options.flag("ignoreTrailingWhiteSpace", use === "write"),
    nullValue: options.text("nullValue") ?? "",
    nullValueGiven: options.text("nullValue") !== undefined,
    emptyValue: options.text("emptyValue") ?? (use === "write" ? '""' : ""),
    specials: new Map([
      [options.text("positiveInf") ?? "Inf", Infinity],
      [options.text("negativeInf") ?? "-Inf", -Infinity],
      [options.text("nanValue") ?? "NaN", NaN],
    ]),
    quoteAll: options.flag("quoteAll"),
    escapeQuotes: options.flag("escapeQuotes", true),
    datetimes,
  };
}
