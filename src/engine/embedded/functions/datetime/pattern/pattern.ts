import type { Zone } from "../../../../../types/zone.js";
import { memoized } from "../../memo.js";
import { dayOf } from "../calendar-math.js";
import { buildFormatter, type Formatter } from "./formatter.js";
import { buildParser, type Parser } from "./parser.js";

/**
 * One of Spark's datetime patterns, under the default `spark.sql.legacy.timeParserPolicy`, CORRECTED. Which patterns
 * are valid depends on the use, so each method raises Spark's error for an invalid one, or refuses an unknown piece.
 * The `parse` methods give undefined for a text that does not match.
 */
export interface Pattern {
  formatter(): Formatter;
  /** `local` is for a timestamp_ntz, for which Spark reports an invalid pattern differently. */
  parser(local?: boolean): Parser;
  /** The instant, in `zone` unless the text names its own. */
  parseTimestamp(text: string, zone: Zone): bigint | undefined;
  /** The date as written, whatever zone the text names. */
  parseDate(text: string): number | undefined;
}

function build(text: string): Pattern {
  let formatter: Formatter | undefined;
  let parser: Parser | undefined;
  const pattern: Pattern = {
    formatter: () => (formatter ??= buildFormatter(text)),
    parser: (local) => (parser ??= buildParser(text, local ? "parseLocal" : "parse")),
    parseTimestamp(input, zone) {
      const time = pattern.parser()(input);
      return time && (time.zone ?? zone).toInstant(time.local);
    },
    parseDate(input) {
      const time = pattern.parser()(input);
      return time && dayOf(time.local);
    },
  };
  return pattern;
}

export const compilePattern = memoized(build);
