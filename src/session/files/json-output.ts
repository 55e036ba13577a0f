import { createInterface } from "node:readline";
import { SparkinError } from "../../errors.js";
import type { DataFrame } from "../data-frame.js";
import { filesFrame } from "../read-files.js";
import { isReadable, type OutputFile, withBytes } from "./text-stream.js";

/** What Spark takes beyond JSON: single quotes, and numbers that are not finite. */
const EXTENSIONS = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|[+-]?(?:NaN|Infinity|INF)/g;

function holdsRows(line: string): boolean {
  try {
    return [JSON.parse(line)].flat().every((row) => typeof row === "object" && row !== null && !Array.isArray(row));
  } catch {
    return false;
  }
}

/** Spark makes a row of nulls of a bad line, and drops whatever follows the first object of one. */
function requireJsonLines(file: OutputFile): Promise<void> {
  return withBytes(file, async (input) => {
    let number = 0;
    for await (const written of createInterface({ input, crlfDelay: Infinity })) {
      number++;
      const line = written.trim();
      if (line === "" || holdsRows(line) || holdsRows(line.replace(EXTENSIONS, '""'))) continue;
      const shown = JSON.stringify(line.slice(0, 60).toWellFormed());
      throw new SparkinError(
        `${file.name}:${number}: Spark reads one JSON object a line, and this line is not one: ${shown}`,
      );
    }
  });
}

/** JSON files for a check. A line that is not a row is an error. */
export async function readJsonOutput(path: string, files: readonly OutputFile[]): Promise<DataFrame> {
  for (const file of files.filter(isReadable)) await requireJsonLines(file);
  // A job may well write a column of its own called _corrupt_record.
  return filesFrame("json", path, { mode: "FAILFAST", columnNameOfCorruptRecord: "__sparkin_corrupt" });
}
