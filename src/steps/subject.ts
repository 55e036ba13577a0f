import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SparkinError } from "../errors.js";
import { findFile } from "../jobs/find-file.js";
import { frameSubject, type Subject } from "../session/checks/subject.js";
import { readCsvOutput } from "../session/csv-output.js";
import { tableFrame } from "../session/data-frame.js";
import { filesFrame, isUrl } from "../session/read-files.js";
import type { Scenario } from "./scenario.js";
import { QUOTED, TEXT, unquote } from "./wording.js";

export const FORMAT = "(?:csv|json|parquet|CSV|JSON|Parquet)";
const TABLE = "the (?:data in temp )?table";
const FILES = "(?:files in|data written to)";

/** What a check is about, as one group of a step's pattern. */
export const SUBJECT = `(the result|${TABLE} ${TEXT}|the ${FORMAT} ${FILES} ${TEXT})`;

const PARTS = new RegExp(`^(?:${TABLE}|the (${FORMAT}) ${FILES}) ${QUOTED}$`.replaceAll(" ", " +"));

export function subjectOf(scenario: Scenario, words: string): Subject {
  const { connection } = scenario.spark;
  const [, format, quoted] = PARTS.exec(words) ?? [];
  if (quoted === undefined) return frameSubject(connection, "the result", scenario.requireResult());
  const name = unquote(quoted);
  if (format === undefined) return frameSubject(connection, `the table "${name}"`, tableFrame(name));
  return filesSubject(scenario, format, name);
}

export function filesSubject(scenario: Scenario, written: string, name: string): Subject {
  const format = written.toLowerCase();
  const path = locate(scenario, scenario.expand(name));
  const { connection } = scenario.spark;
  const subject = frameSubject(connection, `the ${format} data in "${name}"`, filesFrame(format, path));
  if (format !== "csv") return subject;
  return { ...subject, untyped: true, frame: (stated = []) => readCsvOutput(connection, path, stated) };
}

/** A glob is looked for by the folders before its first wildcard. */
function locate(scenario: Scenario, name: string): string {
  if (isUrl(name) || existsSync(scenario.path(name))) return scenario.path(name);
  const [, fixed = "", glob = ""] = /^(.*?)((?:(?<=\/)|^)[^/]*[*?[{].*)?$/.exec(name) ?? [];
  if (name === "") throw new SparkinError("the path is empty");
  return resolve(findFile(fixed, scenario.places, "the file or folder").path, glob);
}
