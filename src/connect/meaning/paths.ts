import type { Wire } from "../../protocol/messages.js";
import type { Connection } from "../../session/connection.js";
import { isRelative, type Paths } from "../../session/paths/paths.js";
import { ScenarioPaths } from "../../session/paths/scenario-paths.js";
import { withPlacedText } from "../../session/paths/statements.js";
import { jobGlob, takesGlobs } from "../../session/read-files.js";
import { nameAt } from "../../sql/outline/name-at.js";
import { tokenize } from "../../sql/tokens.js";
import type { Options } from "../options.js";

type Place = (path: string) => string;

/** The options that name a folder in which Spark keeps notes of its own. */
const WRITTEN_OPTION = /^(checkpointLocation|badRecordsPath|cloudFiles\.schemaLocation)$/i;
const CHECKPOINT_SETTING = "spark.sql.streaming.checkpointLocation";

function placedOptions(options: Options, paths: Paths, place: Place, own = /^path$/i): Options {
  const placed = (key: string, value: string): string => {
    if (own.test(key)) return place(value);
    if (WRITTEN_OPTION.test(key)) return paths.forWriting(value);
    return /^(basePath|rowValidationXSDPath)$/i.test(key) ? paths.forReading(value) : value;
  };
  return Object.fromEntries(Object.entries(options).map(([key, value]) => [key, placed(key, value)]));
}

export function placedSource(source: Wire.Read.DataSource, paths: Paths): Wire.Read.DataSource {
  const { format, options } = source;
  const place: Place = (path) =>
    takesGlobs(format || "parquet") ? jobGlob(paths.forReading(path)) : paths.forReading(path);
  return {
    ...source,
    ...(source.paths && { paths: source.paths.map(place) }),
    ...(options && { options: placedOptions(options, paths, place) }),
  };
}

type Target = { readonly path?: string; readonly options?: Options };

function placedTarget<Placed extends Target>(target: Placed, paths: Paths, place: Place): Placed {
  const { path, options } = target;
  return {
    ...target,
    ...(path && { path: place(path) }),
    ...(options && { options: placedOptions(options, paths, place) }),
  };
}

/** A table's own path is relative to its schema's folder. */
const ofTable =
  (place: Place): Place =>
  (path) =>
    isRelative(path) ? path : place(path);

/** A table's name may be a path, as in csv.`data/x.csv`. `words` come before it in a statement with the same use. */
export function placedName(name: string, words: "TABLE" | "INSERT INTO", paths: Paths): string {
  if (!name.includes("`")) return name;
  // A file format is known as one only without quotes.
  const text = `${words} ${name.replace(/^`(\w+)`\./, "$1.")}`;
  const placed = withPlacedText(text, paths);
  return placed === text ? name : placed.slice(words.length + 1);
}

export function placedCatalog(catalog: Wire.Catalog, paths: Paths): Wire.Catalog {
  const { createTable, createExternalTable: external, refreshByPath } = catalog;
  const { tableName = "" } = createTable ?? external ?? {};
  const place = ofTable((path) => paths.forTable(nameAt(tokenize(tableName), 0)?.parts ?? [], path));
  if (createTable) return { createTable: placedTarget(createTable, paths, place) };
  if (external) return { createExternalTable: placedTarget(external, paths, place) };
  return refreshByPath ? { refreshByPath: { path: paths.forReading(refreshByPath.path ?? "") } } : catalog;
}

export function placedCommand(command: Wire.Command, paths: Paths): Wire.Command {
  const { writeOperation: write, writeOperationV2: named, writeStreamOperationStart: stream } = command;
  const { mergeIntoTableCommand: merge, mlCommand: model } = command;
  const writing: Place = (path) => paths.forWriting(path);
  const target = (name = "") => placedName(name, "INSERT INTO", paths);
  const tableName = write?.table?.tableName ?? named?.tableName ?? merge?.targetTableName ?? stream?.tableName;
  if (tableName) paths.inPlace?.refuseWritesIn(`INSERT INTO ${tableName}`);
  if (write?.table) {
    const table = { ...write.table, tableName: target(write.table.tableName) };
    return { ...command, writeOperation: { ...placedTarget(write, paths, ofTable(writing)), table } };
  }
  if (write) return { ...command, writeOperation: placedTarget(write, paths, writing) };
  if (named) {
    const tableProperties = placedOptions(named.tableProperties ?? {}, paths, ofTable(writing), /^location$/i);
    const placed = { ...placedTarget(named, paths, ofTable(writing)), tableProperties };
    return { ...command, writeOperationV2: { ...placed, tableName: target(named.tableName) } };
  }
  if (merge) return { ...command, mergeIntoTableCommand: { ...merge, targetTableName: target(merge.targetTableName) } };
  if (stream) return { ...command, writeStreamOperationStart: placedTarget(stream, paths, writing) };
  if (model?.write) return { ...command, mlCommand: { ...model, write: placedTarget(model.write, paths, writing) } };
  if (!model?.read) return command;
  const read = placedTarget(model.read, paths, (path) => paths.forReading(path));
  return { ...command, mlCommand: { ...model, read } };
}

const DEFAULT_STORAGE = /^(spark\.hadoop\.)?fs\.default(FS|\.name)$/;
/** With these, Spark would write the scenario's folder through the classes for a bucket. */
const FOR_BUCKETS =
  /^spark\.(delta\.logStore\..+|sql\.(sources\.commitProtocolClass|parquet\.(output\.committer\.class|fs\.optimized\..+)))$/;

/** Settings as an engine must be given them, which is without those that only remote storage needs. */
export function placedSettings(operation: Wire.ConfigRequest.Operation, { paths, onCluster }: Connection) {
  if (!operation.set?.pairs || !(paths instanceof ScenarioPaths)) return operation;
  const pairs = operation.set.pairs.flatMap((pair) => {
    const { key = "", value } = pair;
    if (key === CHECKPOINT_SETTING && value) return { key, value: paths.forWriting(value) };
    if (onCluster) return pair;
    if (DEFAULT_STORAGE.test(key)) paths.defaultStorage = value;
    return DEFAULT_STORAGE.test(key) || FOR_BUCKETS.test(key) ? [] : pair;
  });
  return { set: { ...operation.set, pairs } };
}
