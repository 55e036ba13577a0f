import { existsSync } from "node:fs";
import { resolve, sep } from "node:path";
import { SparkinError } from "../errors.js";
import { type Field, quoteName, typeText } from "../types/data-types.js";
import { stringLiteral } from "../types/literal.js";
import { parseTableSchema } from "../types/parse-type.js";
import { noteParquetRead } from "./big-files.js";
import { DataFrame } from "./data-frame.js";

export type FileOptions = Readonly<Record<string, string | number | boolean | undefined>>;

/** In upper case, as a token's key is. */
export const FILE_FORMATS = new Set(["CSV", "JSON", "PARQUET", "TEXT", "ORC", "AVRO", "XML", "DELTA", "BINARYFILE"]);

export const isUrl = (path: string): boolean => /^[a-z][a-z0-9+.-]+:\//i.test(path);

/** A path as every engine reads it alike. A Spark server has a working directory of its own, so none is relative. */
export const enginePath = (path: string, from = "."): string =>
  isUrl(path) ? path : resolve(from, path).replaceAll(sep, "/");

/** Spark reads these formats' paths as globs. Delta Lake takes a path as it stands. */
export const takesGlobs = (format: string): boolean =>
  FILE_FORMATS.has(format.toUpperCase()) && !/^delta$/i.test(format);

/** A glob in which the leading folders for which `isLiteral` holds match only themselves. */
function withLiteralStart(path: string, isLiteral: (start: string) => boolean): string {
  if (isUrl(path) || !/[[\]{}*?\\]/.test(path)) return path;
  const ends = [...path.matchAll(/\/|$/g)].map(({ index }) => index);
  const end = ends.findLast((index) => isLiteral(path.slice(0, index))) ?? 0;
  // On Windows, Hadoop takes a backslash for a separator, so a wildcard has to stand for the character.
  return path.slice(0, end).replace(/[[\]{}*?\\]/g, sep === "/" ? "\\$&" : "?") + path.slice(end);
}

/** A job's absolute path, for reading. What the job wrote may be a glob, but the working directory's name is not one. */
export const jobGlob = (path: string): string =>
  withLiteralStart(path, (start) => `${enginePath(".")}/`.startsWith(`${start}/`));

/** A path as a reader of that format must be given it. Only what follows the part that exists may be a glob. */
export const readablePath = (format: string, path: string): string =>
  takesGlobs(format) ? withLiteralStart(enginePath(path), existsSync) : enginePath(path);

export const optionTexts = (options: FileOptions): Record<string, string> =>
  Object.fromEntries(
    Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]])),
  );

/** What goes in the brackets of `OPTIONS (…)`. */
export const optionsSql = (options: Readonly<Record<string, string>>): string =>
  Object.entries(options)
    .map(([key, value]) => `${stringLiteral(key)} ${stringLiteral(value)}`)
    .join(", ");

/** What goes in the brackets after a table's name. */
export const columnsSql = (columns: readonly Field[]): string =>
  columns.map(({ name, type }) => `${quoteName(name)} ${typeText(type)}`).join(", ");

/** Files as Spark reads them. A view remembers the files that it listed, so each use makes a new one. */
export function filesFrame(format: string, path: string, { schema, ...options }: FileOptions = {}): DataFrame {
  if (!/^[\w.]+$/.test(format)) throw new SparkinError(`"${format}" is not the name of a file format`);
  const columns = schema === undefined ? "" : ` (${columnsSql(parseTableSchema(String(schema)))})`;
  // A job may change the working directory before the frame is read.
  const absolute = enginePath(path);
  return new DataFrame(async (connection) => {
    const meant = connection.paths.forReading(path);
    const place = meant === path || meant === enginePath(path) ? absolute : meant;
    const listed = optionsSql({ ...optionTexts(options), path: readablePath(format, place) });
    const name = connection.privateName();
    await connection.run({ text: `CREATE TEMPORARY VIEW ${name}${columns} USING ${format} OPTIONS (${listed})` });
    const query = { text: `SELECT * FROM ${name}` };
    if (format.toLowerCase() === "parquet") noteParquetRead(connection, query, place);
    return query;
  });
}
