import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { SparkinError } from "../errors.js";
import { namesIn } from "../jobs/find-file.js";
import type { DataFrame } from "../session/data-frame.js";
import { isUrl } from "../session/read-files.js";
import type { Session, WriteOptions } from "../session/session.js";

/** CSV as other programs read it. Spark's defaults put a backslash before a quote, and trim every value. */
const CSV = { header: true, escape: '"', ignoreLeadingWhiteSpace: false, ignoreTrailingWhiteSpace: false };

const FORMATS: Readonly<Record<string, { format: string; options?: WriteOptions }>> = {
  ".csv": { format: "csv", options: CSV },
  ".tsv": { format: "csv", options: { ...CSV, sep: "\t" } },
  ".json": { format: "json" },
  ".jsonl": { format: "json" },
  ".parquet": { format: "parquet" },
};

export type WriteOutput = (spark: Session, frame: DataFrame) => Promise<void>;

const isPartFolder = (path: string): boolean =>
  statSync(path).isDirectory() && namesIn(path).every((name) => /^\.?(part-|_SUCCESS)/.test(name));

/**
 * Checks `--output`, and gives what writes it. Text becomes one file and Parquet a folder of parts; either takes the
 * place of an earlier one only once it is complete. On a cluster, Spark writes a folder there, and replaces nothing.
 */
export function prepareOutput(path: string, inputs: readonly string[], onCluster: boolean): WriteOutput {
  const kind = FORMATS[extname(path).toLowerCase()];
  if (kind === undefined) {
    throw new SparkinError(`--output must end in ${Object.keys(FORMATS).join(", ")}, and "${path}" does not`);
  }
  const { format, options } = kind;
  if (onCluster || isUrl(path)) return (spark, frame) => spark.write(frame, format, path, options);
  if (inputs.includes(resolve(path))) throw new SparkinError(`--output: "${path}" is one of the job's tables`);
  if (existsSync(path) && !statSync(path).isFile() && !isPartFolder(path)) {
    throw new SparkinError(`--output: "${path}" is a folder that holds more than the output of an earlier run`);
  }
  return async (spark, frame) => {
    const staging = makeStaging(path);
    process.once("exit", () => rmSync(staging, { recursive: true, force: true }));
    const parts = join(staging, "parts");
    await spark.write(frame, format, parts, options);
    const finished = format === "parquet" ? parts : joinParts(parts, join(staging, "whole"), format === "csv");
    if (existsSync(path)) renameSync(path, join(staging, "replaced"));
    renameSync(finished, path);
  };
}

/** Beside the output, so that it can be renamed into place. */
function makeStaging(path: string): string {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return mkdtempSync(join(dirname(path), "sparkin-writing-"));
  } catch (error) {
    throw new SparkinError(`--output: cannot write "${path}": ${(error as Error).message}`);
  }
}

function joinParts(folder: string, file: string, haveHeaders: boolean): string {
  writeFileSync(file, "");
  for (const name of namesIn(folder)
    .filter((part) => part.startsWith("part-"))
    .sort()) {
    const bytes = readFileSync(join(folder, name));
    const repeatsHeader = haveHeaders && statSync(file).size > 0;
    appendFileSync(file, repeatsHeader ? bytes.subarray(bytes.indexOf("\n") + 1) : bytes);
  }
  return file;
}
