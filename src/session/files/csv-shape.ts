import { pipeline } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { SparkinError } from "../../errors.js";
import { counted } from "../../table/diff/text.js";
import { type OutputFile, withBytes } from "./text-stream.js";

/** How a quote is written inside quotes: Spark's way, or that of RFC 4180. */
export type Escape = "\\" | '"';

export interface CsvShape {
  readonly escape: Escape;
  /** The first record of each file that has one. */
  readonly headers: readonly { readonly file: OutputFile; readonly names: readonly string[] }[];
  /** The first few rows under them. */
  readonly sample: readonly (readonly string[])[];
  readonly rowCount: number;
  readonly hasLineBreaks: boolean;
}

const SAMPLE = 100;

/** Calls `take` with each record, the header too, and the line on which it ends. */
export function eachRecord(file: OutputFile, quoting: Escape, take: (fields: string[], line: number) => void) {
  const parser = parse({
    bom: true,
    escape: quoting,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    // A quote inside a bare field is just a character, as in 5" nail.
    relax_quotes: true,
    skip_empty_lines: true,
    on_record: (fields: string[], { lines }) => void take(fields, lines),
  });
  return withBytes(file, (bytes) => pipeline(bytes, parser.resume())).catch((error) => {
    if (!(error instanceof CsvError)) throw error;
    throw new SparkinError(`${file.name}:${error.lines}: a quote is still open where the file ends`);
  });
}

async function shapeWith(files: readonly OutputFile[], quoting: Escape): Promise<CsvShape> {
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
      if (fields.length !== names.length)
        fail(`this line has ${counted(fields.length, "field")}, but the header has ${names.length}`);
      if (names.length > 1 && names.every((name, at) => name === fields[at]))
        fail("this line repeats the first, so either the header is repeated or there is none");
      if (++rowCount <= SAMPLE) sample.push(fields);
    });
  }
  return { escape: quoting, headers, sample, rowCount, hasLineBreaks };
}

/** Reads the files through. Spark pads a short line and cuts a long one without a word, so here they are errors. */
export async function shapeOf(files: readonly OutputFile[]): Promise<CsvShape> {
  const [likely, other] = (await doublesQuotes(files)) ? (['"', "\\"] as const) : (["\\", '"'] as const);
  return shapeWith(files, likely).catch((error) => shapeWith(files, other).catch(() => Promise.reject(error)));
}

/** Two quotes that are neither an empty field nor after a backslash are not of Spark's writing. */
async function doublesQuotes(files: readonly OutputFile[]): Promise<boolean> {
  let [doubled, escaped] = [false, false];
  for (const file of files) {
    await withBytes(file, async (bytes) => {
      let tail = "\n";
      for await (const chunk of bytes.setEncoding("latin1")) {
        const text = tail + chunk;
        doubled ||= /[^,\r\n\\]""|[,\r\n]""[^,\r\n]/.test(text);
        escaped ||= /\\"[^,\r\n"]/.test(text);
        tail = text.slice(-3);
      }
    });
  }
  return doubled && !escaped;
}
