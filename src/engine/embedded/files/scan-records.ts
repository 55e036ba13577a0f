import type { Field } from "../../../types/data-types.js";
import type { Row } from "../../../types/values.js";
import { raise, refuse } from "../expressions/failures.js";
import { corruptColumnIn, type Parsed, type RecordSettings, withValue } from "../formats/records.js";
import type { DataFile } from "./listing.js";

/** What a statement asks of the files' columns, by index. Spark parses all that are `sure`, and none that is not `used`. */
export interface Request {
  readonly used: readonly number[];
  readonly sure: readonly number[];
  /** Those on which Spark may apply, while it parses, a filter that lets nulls through. */
  readonly nullTested: readonly number[];
}

/** A format that JavaScript parses. */
export interface TextFormat {
  /** Undefined when there is no file to infer it from. */
  infer(files: readonly DataFile[]): readonly Field[] | undefined;
  scanner(schema: readonly Field[], request: Request): (file: DataFile) => readonly Row[];
}

export interface RecordFormat<Item> {
  readonly settings: RecordSettings;
  /** A bad value in one column cannot change what is read for another. */
  readonly independentColumns: boolean;
  records(file: DataFile): readonly Item[];
  textOf(record: Item): string;
  reader(columns: readonly number[]): (record: Item) => Parsed;
}

const fingerprint = (value: unknown): string =>
  JSON.stringify(value, (_, part) => (typeof part === "bigint" || typeof part === "number" ? String(part) : part));

/**
 * Applies the mode to the records of a file. Spark parses only the columns that its plan needs, and that decides which
 * records are bad, so a bad record must come out alike for any choice that Spark might make.
 */
export function recordScanner<Item>(
  format: RecordFormat<Item>,
  schema: readonly Field[],
  request: Request,
): (file: DataFile) => Row[] {
  const { mode, corruptColumn } = format.settings;
  const corrupt = corruptColumnIn(schema, format.settings);
  const most = request.used.filter((index) => index !== corrupt);
  const least = request.sure.filter((index) => index !== corrupt);
  const keepsText = request.used.includes(corrupt);
  if (keepsText && least.length === 0) {
    if (most.length > 0 || request.sure.length === 0) refuse(`a query that may read only ${corruptColumn} from files`);
    const detail = `A query of CSV or JSON files must read more than ${corruptColumn}.`;
    raise("UNSUPPORTED_FEATURE.QUERY_ONLY_CORRUPT_RECORD_COLUMN", detail);
  }
  const read = format.reader(most);
  const badnessShows = mode !== "PERMISSIVE" || keepsText;
  const doubtful = most.filter((index) => !least.includes(index));
  const choices = doubtful.length === 0 ? [] : [least, ...doubtful.map((index) => [...least, index])];
  let narrower: { columns: readonly number[]; read: typeof read }[] | undefined;
  const outcome = ({ rows, problem }: Parsed, columns: readonly number[]): string => {
    if (mode !== "PERMISSIVE") return String(problem !== undefined);
    return fingerprint([keepsText && problem !== undefined, rows.map((row) => columns.map((index) => row[index]))]);
  };
  const isSettled = (record: Item, parsed: Parsed): boolean => {
    if (parsed.glimpsed?.some((index) => !parsed.problem || request.nullTested.includes(index))) return false;
    if (!parsed.problem || (format.independentColumns && !badnessShows)) return true;
    narrower ??= choices.map((columns) => ({ columns, read: format.reader(columns) }));
    return narrower.every(({ columns, read }) => outcome(read(record), columns) === outcome(parsed, columns));
  };
  return (file) => {
    const rows: Row[] = [];
    for (const record of format.records(file)) {
      const parsed = read(record);
      if (!isSettled(record, parsed)) {
        refuse(`a bad record in ${file.path}, whose fate hangs on how Spark plans the query,`);
      }
      if (parsed.problem && mode === "FAILFAST") {
        const detail = `${file.path} has a malformed record: ${format.textOf(record).slice(0, 200)}`;
        raise("FAILED_READ_FILE.NO_HINT", detail, "Encountered error while reading file");
      }
      if (parsed.problem && mode === "DROPMALFORMED") continue;
      for (const row of parsed.rows) {
        rows.push(parsed.problem && keepsText ? withValue(row, corrupt, format.textOf(record)) : row);
      }
    }
    return rows;
  };
}
