import type { Field } from "../../../types/data-types.js";
import type { Row, Value } from "../../../types/values.js";
import { raise } from "../expressions/failures.js";
import type { Options } from "./options.js";

/** Why a record is bad, as a sub-condition of MALFORMED_RECORD_IN_PARSING. */
export type Problem = "WITHOUT_SUGGESTION" | "CANNOT_PARSE_STRING_AS_DATATYPE" | "CANNOT_PARSE_JSON_ARRAYS_AS_STRUCTS";

/** What one record of CSV or JSON gave. A bad record has at least one row, of whatever could be saved. */
export interface Parsed {
  readonly rows: readonly Row[];
  readonly problem?: Problem | undefined;
  /** Columns that held a value which was later lost. A filter that Spark applies while parsing sees that value. */
  readonly glimpsed?: readonly number[] | undefined;
}

/** The settings that CSV and JSON share. */
export interface RecordSettings {
  readonly mode: "PERMISSIVE" | "DROPMALFORMED" | "FAILFAST";
  readonly corruptColumn: string;
  readonly multiLine: boolean;
  readonly lineSeparator: string | undefined;
  readonly encoding: string | undefined;
}

export function recordSettings(options: Options): RecordSettings {
  const mode = options.text("mode")?.toUpperCase();
  options.allowOnly("samplingRatio", /^1(\.0*)?$/);
  options.allowOnly("singleVariantColumn");
  options.allowOnly("lineSep", /./s);
  options.allowOnly("compression", /^(none|uncompressed|gzip)$/i);
  options.allowOnly("ignoreCorruptFiles", /^false$/i);
  options.allowOnly("ignoreMissingFiles", /^false$/i);
  const encoding = options.text("encoding", "charset")?.toUpperCase();
  if (encoding !== undefined && !/^(UTF-8|US-ASCII|ISO-8859-1)$/.test(encoding)) {
    options.refuseValue(options.text("encoding") === undefined ? "charset" : "encoding");
  }
  return {
    // Spark takes a mode that it does not know for the usual one.
    mode: mode === "DROPMALFORMED" || mode === "FAILFAST" ? mode : "PERMISSIVE",
    corruptColumn: options.text("columnNameOfCorruptRecord") ?? "_corrupt_record",
    multiLine: options.flag("multiLine"),
    lineSeparator: options.text("lineSep"),
    encoding,
  };
}

/** The position of the column that receives the text of bad records, or -1. */
export function corruptColumnIn(fields: readonly Field[], { corruptColumn }: RecordSettings): number {
  const index = fields.findIndex(({ name }) => name === corruptColumn);
  if (index < 0 || fields[index]?.type.kind === "string") return index;
  return raise("INVALID_CORRUPT_RECORD_TYPE", `The column ${corruptColumn} holds bad records, so it must be a string.`);
}

export const withValue = (row: Row, index: number, value: Value): Row =>
  row.map((old, i) => (i === index ? value : old));
