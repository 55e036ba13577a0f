import { SparkError } from "../../errors.js";
import { type Field, quoteName, STRING, typeText, VOID } from "../../types/data-types.js";
import type { Connection } from "../connection.js";
import type { Query } from "../query.js";
import { columnsSql, optionsSql, readablePath } from "../read-files.js";
import { fileRows, type Load, metadataSql } from "./file-rows.js";
import { findFiles, formatOf, type LoadedFile } from "./find-files.js";
import type { AutoLoader } from "./options.js";
import { CORRUPT } from "./records.js";
import { mergeFields, partitionFields, withHints } from "./schema.js";

export interface LoadRequest {
  readonly path: string;
  readonly loader: AutoLoader;
  /** Adds the column `_metadata`, which tells of each row's file. */
  readonly withMetadata: boolean;
  /** The files whose rows are wanted, by path. The schema is still that of them all. */
  readonly only?: ReadonlySet<string>;
  readonly place?: Query["place"];
}

const FIXED_SCHEMA = /^(text|binaryfile)$/;

/** Reads each file by itself, since Auto Loader matches columns by name where Spark would by position. */
class Loading {
  constructor(
    private readonly connection: Connection,
    private readonly loader: Load["loader"],
    private readonly place: Query["place"],
  ) {}

  async view(file: LoadedFile, format: string, schema: readonly Field[], options: Readonly<Record<string, string>>) {
    const name = this.connection.privateName();
    const columns = columnsSql(schema);
    const { header: _, ...others } = options;
    const listed = optionsSql({ ...(format === "csv" ? options : others), path: readablePath(format, file.path) });
    await this.#run(`CREATE TEMPORARY VIEW ${name}${columns && ` (${columns})`} USING ${format} OPTIONS (${listed})`);
    return name;
  }

  /** The columns that a file has, with the types that it alone suggests. */
  async infer(file: LoadedFile): Promise<{ own: readonly Field[]; suggested: readonly Field[] }> {
    const { format, readerOptions, infersTypes, schema } = this.loader;
    const typed = format === "csv" && infersTypes && !schema;
    const { mode: _, ...options } = readerOptions;
    const view = await this.view(file, format, [], typed ? { ...options, inferschema: "true" } : options);
    const own = (await this.#run(`SELECT * FROM ${view} WHERE false`))?.columns ?? [];
    if (format !== "csv" && format !== "json") return { own, suggested: own };
    if (!infersTypes || schema) return { own, suggested: own.map(({ name }) => ({ name, type: STRING })) };
    // Spark calls a column of nulls text, which must not outweigh the numbers of another file.
    const texts = own.filter(({ type, name }) => type.kind === "string" && name !== CORRUPT);
    const counts = texts.map(({ name }) => `count(${quoteName(name)})`).join(", ");
    const [row = []] = (counts && (await this.#run(`SELECT ${counts} FROM ${view}`))?.rows) || [];
    const isEmpty = (field: Field): boolean => row[texts.indexOf(field)] === 0n;
    return { own, suggested: own.map((field) => (isEmpty(field) ? { ...field, type: VOID } : field)) };
  }

  #run(text: string) {
    return this.connection.runAsWritten({ text, place: this.place });
  }
}

function noRows({ loader, columns, withMetadata }: Load): string {
  const rescued = loader.rescuedColumn === undefined ? [] : [{ name: loader.rescuedColumn, type: STRING }];
  const items = [...columns, ...rescued].map(
    ({ name, type }) => `CAST(NULL AS ${typeText(type)}) AS ${quoteName(name)}`,
  );
  if (withMetadata)
    items.push(`${metadataSql({ path: "", written: "", size: 0, modified: new Date(0) })} AS _metadata`);
  return `SELECT ${items.join(", ")} WHERE false`;
}

/** Reads the files that are there now, as Auto Loader's first run does. Resolves to the name of a table of their rows. */
export async function loadFiles(connection: Connection, request: LoadRequest): Promise<string> {
  const { path, withMetadata, place } = request;
  const files = findFiles(connection, path, request.loader);
  const format = request.loader.format ?? formatOf(files, path);
  const loader = { ...request.loader, format, ...(FIXED_SCHEMA.test(format) && { rescuedColumn: undefined }) };
  const { schema, schemaHints, rescuedColumn, readerOptions } = loader;
  if (files.length === 0 && !schema && schemaHints === undefined)
    throw new SparkError(
      "CF_EMPTY_DIR_FOR_SCHEMA_INFERENCE",
      `A schema cannot be inferred, since ${path} has no files.`,
    );

  const loading = new Loading(connection, loader, place);
  // With no names to go by, or nowhere to put what does not fit, a line of CSV is read by position.
  const isPositional = format === "csv" && (rescuedColumn === undefined || !/^true$/i.test(readerOptions.header ?? ""));
  const found = [];
  for (const file of files) {
    const own = schema?.filter(({ name }) => !file.partition.has(name));
    found.push({ file, ...(own && isPositional ? { own, suggested: own } : await loading.infer(file)) });
  }
  const merged = mergeFields(
    found.map(({ suggested }) => suggested),
    format === "json",
  ).map((field) => (field.type.kind === "void" ? { ...field, type: STRING } : field));
  const data = schema ?? merged;
  const partitions = partitionFields(files, loader).filter(({ name }) => !data.some((field) => field.name === name));
  const all = [...data, ...partitions].filter(({ name }) => name !== rescuedColumn);
  const columns = schemaHints === undefined || schema ? all : withHints(all, schemaHints);

  const load: Load = { loader, columns, withMetadata, view: (...given) => loading.view(...given) };
  const parts: string[] = [];
  for (const { file, own } of found)
    if (own.length > 0 && (request.only?.has(file.path) ?? loader.includesExistingFiles))
      parts.push(await fileRows(load, file, own));
  const name = connection.privateName();
  await connection.load([name], { text: parts.join("\nUNION ALL\n") || noRows(load), place });
  return name;
}
