import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { SparkinError } from "../../errors.js";
import { namesIn } from "../../jobs/find-file.js";
import { isLoaded } from "../../jobs/typescript/load-module.js";
import type { DataFrame } from "../../session/data-frame.js";
import type { FilesRead } from "../../session/paths-read.js";
import { isUrl } from "../../session/read-files.js";
import type { Session, WriteOptions } from "../../session/session.js";
import { realPath } from "./files.js";
import { overlap, watchAccess } from "./inputs.js";
import { obstacleAt, replaceOutput } from "./replace-output.js";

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

export interface Inputs {
  /** It grows as the job runs. */
  readonly read: readonly FilesRead[];
  /** The job is code, which can read files by itself. */
  readonly mayBeUnseen: boolean;
}

/**
 * Checks `--output`, and gives what writes it. Text becomes one file and Parquet a folder of parts; either takes the
 * place of an earlier one only once it is complete. On a cluster, Spark writes a folder there, and replaces nothing.
 */
export function prepareOutput(path: string, inputs: Inputs, onCluster: boolean): WriteOutput {
  const kind = FORMATS[extname(path).toLowerCase()];
  if (kind === undefined) {
    throw new SparkinError(`--output must end in ${Object.keys(FORMATS).join(", ")}, and "${path}" does not`);
  }
  const { format, options } = kind;
  if (onCluster || isUrl(path)) return (spark, frame) => spark.write(frame, format, path, options);
  const target = realPath(path);
  const wasOpened = inputs.mayBeUnseen ? watchAccess(target) : () => false;
  const check = (): void => {
    const obstacle =
      inputs.read.map((files) => overlap(target, files)).find(Boolean) ??
      obstacleAt(target) ??
      (wasOpened() || isLoaded(target) ? "was read while the job ran" : undefined);
    if (obstacle !== undefined) throw new SparkinError(`--output: "${path}" ${obstacle}, so nothing was written`);
  };
  explained(path, check);
  return async (spark, frame) => {
    explained(path, check);
    const staging = explained(path, () => makeStaging(target));
    process.once("exit", () => rmSync(staging, { recursive: true, force: true }));
    const parts = join(staging, "parts");
    await spark.write(frame, format, parts, options);
    explained(path, () => {
      const finished = format === "parquet" ? parts : joinParts(parts, join(staging, "whole"), format === "csv");
      // A frame is read only as it is written.
      check();
      replaceOutput(target, finished, join(staging, "replaced"));
    });
  };
}

function explained<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SparkinError) throw error;
    throw new SparkinError(`--output: cannot write "${path}": ${(error as Error).message}`);
  }
}

/** Beside the output, so that it can be renamed into place. */
function makeStaging(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return mkdtempSync(join(dirname(path), "sparkin-writing-"));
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
