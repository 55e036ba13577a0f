import { type DataType, type Field, STRING, sameType, VOID } from "../../../types/data-types.js";
import { refuse } from "../expressions/failures.js";
import { columnNames, inferColumn, mergeCsvTypes } from "../formats/csv/infer.js";
import { csvReader } from "../formats/csv/read.js";
import type { CsvSettings } from "../formats/csv/settings.js";
import { type CsvRecord, splitRecord, splitRecords, withoutEndBlanks } from "../formats/csv/split.js";
import { linesOf, textOf } from "./content.js";
import type { DataFile } from "./listing.js";
import { recordScanner, type TextFormat } from "./scan-records.js";
import { LEAST_SPLIT } from "./source.js";

const isComment = (line: string, { comment }: CsvSettings): boolean => comment !== "" && line.startsWith(comment);

/** With the header, and without comments or blank lines. */
function recordsOf(file: DataFile, settings: CsvSettings): CsvRecord[] {
  if (settings.multiLine) return splitRecords(textOf(file, settings.encoding).replace(/^\ufeff/, ""), settings);
  return linesOf(file, settings.lineSeparator, settings.encoding)
    .filter((line) => withoutEndBlanks(line) !== "" && !isComment(line, settings))
    .map((line) => splitRecord(line, settings));
}

/** Spark takes the names from the first file that it opens, which is the largest unless the files are multiLine. */
function firstRecord(files: readonly DataFile[], records: readonly CsvRecord[][], settings: CsvSettings) {
  const firsts = files.flatMap((file, i) => records[i]?.slice(0, 1).map((record) => ({ file, record })) ?? []);
  const largest = firsts.reduce((size, { file }) => Math.max(size, file.size), 0);
  const sure = !settings.multiLine && largest <= LEAST_SPLIT;
  const candidates = firsts.filter(({ file }) => !sure || file.size === largest);
  const headings = candidates.map(({ record }) => (settings.header ? record.text : record.fields.length));
  if (new Set(headings).size > 1) refuse("inferring a schema from CSV files that start with different columns");
  for (const { file } of settings.multiLine ? [] : candidates) {
    // In this one search, only spaces count as blank.
    const line = linesOf(file, settings.lineSeparator, "ISO-8859-1").find(
      (each) => /[^ ]/.test(each) && !isComment(each, settings),
    );
    if (withoutEndBlanks(line ?? "") === "") refuse("a CSV file that starts with a line of tabs");
  }
  return candidates[0]?.record;
}

/** Spark infers a type for each piece of its input, and how it cuts and orders them is not known. */
function inferFromPieces(pieces: readonly CsvRecord[][], position: number, settings: CsvSettings): DataType {
  const inOrder = (order: readonly CsvRecord[][]): DataType => inferColumn(order.flat(), position, settings);
  const type = inOrder(pieces);
  if (pieces.length > 1) {
    const merged = pieces
      .map((piece) => inferColumn(piece, position, settings))
      .reduce<DataType | undefined>((a, b) => a && mergeCsvTypes(a, b, settings), VOID);
    if (!merged || !sameType(merged, type) || !sameType(inOrder([...pieces].reverse()), type)) {
      refuse("inferring a CSV column whose type hangs on the order in which Spark reads it");
    }
  }
  return type.kind === "void" ? STRING : type;
}

function infer(files: readonly DataFile[], settings: CsvSettings): Field[] {
  const records = files.map((file) => recordsOf(file, settings));
  const first = firstRecord(files, records, settings);
  const names = columnNames(first?.fields ?? [], settings);
  if (!settings.inferSchema) return names.map((name) => ({ name, type: STRING }));
  const isHeader = ({ text }: CsvRecord, index: number): boolean =>
    settings.header && (settings.multiLine ? index === 0 : text === first?.text);
  const pieces = records.flatMap((all, i) => {
    const data = all.filter((record, index) => !isHeader(record, index));
    const count = settings.multiLine ? 1 : Math.ceil((files[i]?.size ?? 0) / LEAST_SPLIT);
    const length = Math.ceil(data.length / count);
    return Array.from({ length: count }, (_, piece) => data.slice(piece * length, (piece + 1) * length));
  });
  return names.map((name, position) => ({ name, type: inferFromPieces(pieces, position, settings) }));
}

export const csvFiles = (settings: CsvSettings): TextFormat => ({
  infer: (files) => (files.length > 0 ? infer(files, settings) : undefined),
  scanner: (schema, request) =>
    recordScanner<CsvRecord>(
      {
        settings,
        independentColumns: true,
        records: (file) => recordsOf(file, settings).slice(Number(settings.header)),
        textOf: ({ text }) => text,
        reader: (columns) => csvReader(schema, columns, settings),
      },
      schema,
      request,
    ),
});
