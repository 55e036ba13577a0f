import { SparkinError } from "../../errors.js";
import { readField } from "../../table/cell.js";
import { counted } from "../../table/diff/text.js";
import { foldName, type Heading, located } from "../../table/heading.js";
import { CODE_IN_FILE, inferFileType, TypeGuess } from "../../table/infer.js";
import { type DataType, STRING } from "../../types/data-types.js";
import type { Zone } from "../../types/zone.js";
import type { Connection } from "../connection.js";
import type { DataFrame } from "../data-frame.js";
import { columnsSql, type FileOptions, filesFrame } from "../read-files.js";
import { isWhole, keep } from "../snapshot.js";
import { requireHeader } from "./csv-header.js";
import { type CsvShape, eachRecord, shapeOf } from "./csv-shape.js";
import { isReadable, type OutputFile } from "./text-stream.js";

/** For files that only Spark can open: it fails on a line with the wrong number of fields, or another header. */
const UNSEEN = { header: true, multiLine: true, mode: "FAILFAST", enforceSchema: false };

/**
 * CSV files with a header, for a check. They hold no types, so a column takes the one that the check states, or else
 * is typed as a fixture's is: Spark's own inference would read 007 as 7.
 */
export async function readCsvOutput(
  connection: Connection,
  path: string,
  files: readonly OutputFile[],
  stated: readonly Heading[],
): Promise<DataFrame> {
  const shape = files.length > 0 && files.every(isReadable) ? await shapeOf(files) : undefined;
  if (shape) requireHeader(connection, shape, stated);
  const options = shape
    ? { header: true, sep: shape.quoting.separator, escape: shape.quoting.escape, multiLine: shape.hasLineBreaks }
    : UNSEEN;
  const { query, texts, found } = await readTexts(connection, path, options);
  if (shape && shape.rowCount !== texts.rowCount) {
    throw new SparkinError(
      `${files[0]?.name}: the files have ${counted(shape.rowCount, "row")} under their header, but Spark reads ${texts.rowCount}. Look for stray quotes, lines of spaces or mixed line ends`,
    );
  }
  const zone = await connection.zone();
  const types = texts.columns.map(
    ({ name }) => stated.find((heading) => foldName(heading.name) === foldName(name))?.type,
  );
  if (!isWhole(texts)) {
    if (!shape) return filesFrame("csv", path, { ...options, inferSchema: true });
    const inFiles = await typesOfAll(shape, types, zone);
    const columns = found.map(({ name, type }, at) => ({ name, type: inFiles[at] ?? types[at] ?? type }));
    return filesFrame("csv", path, { ...options, mode: "FAILFAST", schema: columnsSql(columns) });
  }
  const columns = texts.columns.map(({ name }, index) => ({
    name,
    type: types[index] ?? inferFileType(texts.rows.flatMap((row) => (row[index] === null ? [] : [String(row[index])]))),
  }));
  const rows = texts.rows.map((row) =>
    columns.map(({ name, type }, index) =>
      row[index] === null
        ? null
        : located(
            () => `the CSV column "${name}"`,
            () => readField(String(row[index]), type, { zone }),
          ),
    ),
  );
  return keep(connection, query, { ...texts, columns, rows });
}

/** Every column as text. `found` has them as Spark sees them, which gives those of partition folders a type. */
async function readTexts(connection: Connection, path: string, options: FileOptions) {
  let query = await filesFrame("csv", path, options).toQuery(connection);
  let texts = await connection.rows(query);
  const found = texts.columns;
  if (isWhole(texts) && found.some(({ type }) => type.kind !== "string")) {
    const schema = columnsSql(found.map(({ name }) => ({ name, type: STRING })));
    query = await filesFrame("csv", path, { ...options, schema }).toQuery(connection);
    texts = await connection.rows(query);
  }
  return { query, texts, found };
}

/** The types of the columns of files too big to hold. A field that its stated type cannot hold is an error. */
async function typesOfAll(shape: CsvShape, stated: readonly (DataType | undefined)[], zone: Zone): Promise<DataType[]> {
  const guesses = (shape.headers[0]?.names ?? []).map(() => new TypeGuess(CODE_IN_FILE));
  for (const { file, names } of shape.headers) {
    let isHeader = true;
    await eachRecord(file, shape.quoting, (fields, line) => {
      if (fields.length !== names.length) return;
      for (const [at, text] of isHeader ? [] : fields.entries()) {
        const type = stated[at];
        if (text === "") continue;
        if (type === undefined) guesses[at]?.add(text);
        else {
          located(
            () => `${file.name}:${line}: column "${names[at]}"`,
            () => readField(text, type, { zone }),
          );
        }
      }
      isHeader = false;
    });
  }
  return guesses.map((guess, at) => stated[at] ?? guess.type);
}
