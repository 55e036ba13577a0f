import { pipeline } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { SparkinError } from "../../errors.js";
import { counted } from "../../table/diff/text.js";
import { type OutputFile, withBytes } from "./text-stream.js";

export interface Quoting {
  readonly separator: string;
  /** What stands before a quote inside quotes: Spark writes a backslash, and RFC 4180 another quote. */
  readonly escape: "\\" | '"';
  /** A quote inside a bare field is just a character, as in 5" nail. */
  readonly bareQuotes: boolean;
}

class QuoteError extends SparkinError {
  constructor(
    file: OutputFile,
    readonly fault: CsvError,
  ) {
    const isOpen = fault.code === "CSV_QUOTE_NOT_CLOSED";
    super(
      `${file.name}:${fault.lines}: ${isOpen ? "a quote is still open where the file ends" : "text follows a closing quote"}`,
    );
  }
}

/** A line has commas, under a header that has only another separator. */
class OtherSeparator extends SparkinError {
  constructor(readonly separator: string) {
    super();
  }
}

export interface CsvShape {
  readonly quoting: Quoting;
  /** The first record of each file that has one. */
  readonly headers: readonly { readonly file: OutputFile; readonly names: readonly string[] }[];
  /** The first few rows under them. */
  readonly sample: readonly (readonly string[])[];
  readonly rowCount: number;
  readonly hasLineBreaks: boolean;
}

const SAMPLE = 100;

/** Calls `take` with each record, the header too, and the line on which it ends. */
export function eachRecord(file: OutputFile, quoting: Quoting, take: (fields: string[], line: number) => void) {
  const parser = parse({
    bom: true,
    delimiter: quoting.separator,
    escape: quoting.escape,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: quoting.bareQuotes,
    skip_empty_lines: true,
    on_record: (fields: string[], { lines }) => void take(fields, lines),
  });
  return withBytes(file, (bytes) => pipeline(bytes, parser.resume())).catch((error) => {
    throw error instanceof CsvError ? new QuoteError(file, error) : error;
  });
}

async function shapeWith(files: readonly OutputFile[], quoting: Quoting): Promise<CsvShape> {
  const headers: { file: OutputFile; names: string[] }[] = [];
  const sample: string[][] = [];
  let [rowCount, hasLineBreaks] = [0, false];
  for (const file of files) {
    let names: string[] | undefined;
    await eachRecord(file, quoting, (fields, line) => {
      const fail = (cause: string): never => {
        throw new SparkinError(`${file.name}:${line}: ${cause}`);
      };
      if (fields.length === 1 && names?.length !== 1 && fields[0]?.trim() === "") return;
      hasLineBreaks ||= fields.some((field) => /[\r\n]/.test(field));
      if (names === undefined) {
        if (fields.some((field) => field.includes("\0"))) fail("this is not UTF-8 text, so it is not CSV to Spark");
        names = fields;
        return void headers.push({ file, names });
      }
      const other = quoting.separator === "," && names.length === 1 && /[;|\t]/.exec(names.join());
      if (other && fields.length > 1) throw new OtherSeparator(other[0]);
      if (fields.length !== names.length)
        fail(`this line has ${counted(fields.length, "field")}, but the header has ${names.length}`);
      if (names.length > 1 && names.every((name, at) => name === fields[at]))
        fail("this line repeats the first, so either the header is repeated or there is none");
      if (++rowCount <= SAMPLE) sample.push(fields);
    });
  }
  return { quoting, headers, sample, rowCount, hasLineBreaks };
}

function shapeWithEscape(files: readonly OutputFile[], quoting: Quoting): Promise<CsvShape> {
  return shapeWith(files, quoting).catch((error) => {
    if (error instanceof OtherSeparator) return shapeWithEscape(files, { ...quoting, separator: error.separator });
    const isBare = error instanceof QuoteError && error.fault.code === "INVALID_OPENING_QUOTE" && !quoting.bareQuotes;
    return isBare ? shapeWithEscape(files, { ...quoting, bareQuotes: true }) : Promise.reject(error);
  });
}

/** Reads the files through. Spark pads a short line and cuts a long one without a word, so here they are errors. */
export function shapeOf(files: readonly OutputFile[]): Promise<CsvShape> {
  const withEscape = (mark: Quoting["escape"]) =>
    shapeWithEscape(files, { separator: ",", escape: mark, bareQuotes: false });
  return withEscape("\\").catch((first) =>
    withEscape('"').catch((second) => Promise.reject(first instanceof QuoteError ? second : first)),
  );
}
