import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SparkinError } from "../errors.js";
import { findFile } from "../jobs/find-file.js";
import { showPath } from "../session/caller.js";
import { frameSubject, type Subject } from "../session/checks/subject.js";
import { tableFrame } from "../session/data-frame.js";
import { currentFiles, parquetOrDelta, requireDelta } from "../session/files/delta.js";
import { dataFilesAt, rootsAt } from "../session/files/local-files.js";
import { enginePath, filesFrame, isUrl } from "../session/read-files.js";
import { CTE, commonTableSubject } from "./common-tables.js";
import { isKept, isLeftOver, keepFiles, leftOverError } from "./earlier-files.js";
import { isAsGiven, isGivenFile } from "./given-inputs.js";
import { tablesOf } from "./given-tables.js";
import { refuseStandIn } from "./pipelines.js";
import type { Scenario } from "./scenario.js";
import { QUOTED, TEXT, unquote } from "./wording.js";

export const FORMAT = "(?:csv|json|parquet|delta|text|CSV|JSON|Parquet|Delta)";
const TABLE = "the (?:data in temp )?table";
const FILES = "(?:files in|data written to)";

/** What a check is about, as one group of a step's pattern. */
export const SUBJECT = `(the result|${TABLE} ${TEXT}|${CTE} ${TEXT}|the ${FORMAT} ${FILES} ${TEXT})`;

const PARTS = new RegExp(`^(?:${TABLE}|(${CTE})|the (${FORMAT}) ${FILES}) ${QUOTED}$`.replaceAll(" ", " +"));

/** A subject, and what is known of where its rows came from. */
interface Found {
  readonly subject: Subject;
  /** Set if it is files that were all there before the scenario ran anything. */
  readonly leftOver?: SparkinError;
  readonly paths?: readonly string[];
  /** Whether it is just what a Given step made. */
  readonly isGiven?: (isExpected: boolean) => Promise<boolean> | boolean;
}

function find(scenario: Scenario, words: string): Found {
  const { connection } = scenario.spark;
  const [, cte, format, quoted] = PARTS.exec(words) ?? [];
  if (quoted === undefined) return { subject: frameSubject(connection, "the result", scenario.requireResult()) };
  const name = unquote(quoted);
  if (format !== undefined) return findFiles(scenario, format.toLowerCase(), name);
  if (cte !== undefined) return { subject: commonTableSubject(scenario, name) };
  refuseStandIn(scenario, name);
  const subject: Subject = {
    ...frameSubject(connection, `the table "${name}"`, tableFrame(name)),
    readAs: (columns) => tablesOf(scenario).readAs(name, columns),
  };
  return { subject, isGiven: (isExpected) => isAsGiven(scenario, name, isExpected) };
}

function asOutput(scenario: Scenario, { subject, leftOver, paths = [] }: Found): Subject {
  if (leftOver && !paths.every((path) => isKept(scenario, path))) throw leftOver;
  return subject;
}

export const subjectOf = (scenario: Scenario, words: string): Subject => asOutput(scenario, find(scenario, words));

export const filesSubject = (scenario: Scenario, format: string, name: string): Subject =>
  asOutput(scenario, findFiles(scenario, format.toLowerCase(), name));

/** The two sides of `equals`. Either may be files that are kept as the expected rows, if the other is the job's work. */
export async function sidesOf(scenario: Scenario, actual: string, expected: string): Promise<[Subject, Subject]> {
  const [left, right] = [find(scenario, actual), find(scenario, expected)];
  if (left.leftOver && (right.leftOver || (await right.isGiven?.(true)))) throw left.leftOver;
  if (right.leftOver && (await left.isGiven?.(false))) throw right.leftOver;
  keepFiles(scenario, right.paths ?? []);
  return [left.subject, right.subject];
}

function findFiles(scenario: Scenario, format: string, name: string): Found {
  const path = locate(scenario, scenario.expand(name));
  const paths = (format === "delta" && currentFiles(path)) || dataFilesAt(path);
  const earlier = paths.filter((file) => isLeftOver(scenario, file));
  const [first] = earlier;
  const subject = readerOf(scenario, format, name, path, paths);
  const leftOver = first === undefined ? undefined : leftOverError(name, first);
  // Old parts among new ones are neither the job's output nor rows that somebody keeps.
  if (leftOver && earlier.length < paths.length) throw leftOver;
  return { subject, leftOver, paths, isGiven: () => paths.every((file) => isGivenFile(scenario, file)) };
}

function readerOf(scenario: Scenario, format: string, name: string, path: string, paths: readonly string[]): Subject {
  const { connection } = scenario.spark;
  const own = `${scenario.folder}/`;
  const files = paths.map((path) => {
    const spelt = enginePath(path);
    const written = scenario.paths.asWritten(spelt);
    return {
      path,
      name: written !== spelt ? written : spelt.startsWith(own) ? spelt.slice(own.length) : showPath(path),
    };
  });
  const title = `the ${format} data in "${name}"`;
  if (format === "text") return frameSubject(connection, title, filesFrame(format, path));
  if (format === "parquet" || format === "delta") {
    const stored = format === "delta" ? requireDelta(path, name) : parquetOrDelta(path, name);
    return frameSubject(
      connection,
      stored === "delta" ? `the Delta table in "${name}"` : title,
      filesFrame(stored, path),
    );
  }
  const frame: Subject["frame"] = async (stated = []) =>
    format === "csv"
      ? (await import("../session/files/csv-output.js")).readCsvOutput(connection, path, files, stated)
      : (await import("../session/files/json-output.js")).readJsonOutput(path, files);
  return { connection, name: title, untyped: format === "csv", frame };
}

/** A glob is looked for by the folders before its first wildcard. */
function locate(scenario: Scenario, name: string): string {
  if (scenario.paths.isPrivate(name)) {
    const place = scenario.paths.forReading(name);
    if (scenario.spark.connection.onCluster || rootsAt(place).length > 0) return place;
    const others = scenario.paths.writtenPlaces;
    const hint = others.length === 0 ? "" : `. It has written to: ${others.slice(0, 10).join(", ")}`;
    throw new SparkinError(`the scenario has put nothing in "${name}"${hint}`);
  }
  if (isUrl(name) || existsSync(scenario.path(name))) return scenario.path(name);
  const [, fixed = "", glob = ""] = /^(.*?)((?:(?<=\/)|^)[^/]*[*?[{].*)?$/.exec(name) ?? [];
  return resolve(findFile(fixed, scenario.places, "the file or folder").path, glob);
}
