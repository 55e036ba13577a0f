import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { SparkinError } from "../errors.js";
import { namesIn } from "../jobs/find-file.js";
import type { WriteOptions } from "../session/session.js";

const FORMATS: Readonly<Record<string, { format: string; options?: WriteOptions }>> = {
  ".csv": { format: "csv", options: { header: true } },
  ".tsv": { format: "csv", options: { header: true, sep: "\t" } },
  ".json": { format: "json" },
  ".jsonl": { format: "json" },
  ".parquet": { format: "parquet" },
};

const isSparkOutput = (path: string): boolean =>
  statSync(path).isDirectory() && namesIn(path).every((name) => /^\.?(part-|_SUCCESS)/.test(name));

/** How `--output` is written: as Spark writes, a folder of part files. It replaces only an earlier such folder. */
export function readOutput(path: string): { path: string; format: string; options: WriteOptions } {
  const kind = FORMATS[extname(path).toLowerCase()];
  if (kind === undefined)
    throw new SparkinError(`--output must end in ${Object.keys(FORMATS).join(", ")}, and "${path}" does not`);
  const exists = existsSync(path);
  if (exists && !isSparkOutput(path)) {
    throw new SparkinError(`--output: "${path}" is there already, and is not the output of an earlier run`);
  }
  return { path, format: kind.format, options: { ...kind.options, mode: exists ? "overwrite" : "error" } };
}
