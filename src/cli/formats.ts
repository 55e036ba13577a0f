import { closeSync, existsSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { SparkinError } from "../errors.js";
import { nearest } from "../nearest.js";
import { givesVerdict } from "../report/unfinished.js";
import { showPath } from "../session/caller.js";
import { isStream, parseReport, type Report } from "./outputs/report-files.js";

const NAMES = "html json junit message pretty progress progress-bar rerun snippets summary usage usage-json".split(" ");

export interface Formats {
  readonly all: readonly Report[];
  /** Those that cucumber-js writes as the run goes. */
  readonly streamed: readonly Report[];
  /** Those that are written whole, once the verdict is known. */
  readonly held: readonly Report[];
}

export const isFormat = (name: string): boolean =>
  NAMES.includes(name) || (/\.[cm]?[jt]s$/.test(name) && existsSync(name));

function checkName(name: string): void {
  if (isFormat(name)) return;
  const near = nearest(name, NAMES);
  const hint = near === undefined ? `Use one of ${NAMES.join(", ")}, or a formatter's path.` : `Did you mean ${near}?`;
  throw new SparkinError(`--format: there is no format or formatter file "${name}". ${hint}`);
}

/** Found out before the run, not after it. */
function checkWritable(file: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    closeSync(openSync(file, "a"));
  } catch (error) {
    throw new SparkinError(`--format: cannot write the report: ${(error as Error).message}`);
  }
}

export function readFormats(formats: readonly string[]): Formats {
  const all = formats.map(parseReport);
  for (const { name } of all) checkName(name);
  for (const [at, { name, file }] of all.entries()) {
    const earlier = all.slice(0, at).find((report) => report.file === file);
    if (earlier !== undefined) {
      throw new SparkinError(
        file === undefined
          ? `--format: ${earlier.name} and ${name} would both go to the terminal. Send one to a file, as NAME:FILE`
          : `--format: two reports would go to ${showPath(file)}`,
      );
    }
    if (file !== undefined) checkWritable(file);
  }
  // A program may be following the messages as they come.
  const isHeld = ({ name, file }: Report) =>
    givesVerdict(name) && (name !== "message" || (file !== undefined && !isStream(file)));
  return { all, streamed: all.filter((report) => !isHeld(report)), held: all.filter(isHeld) };
}
