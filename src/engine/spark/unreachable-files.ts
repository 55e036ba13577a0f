import { existsSync } from "node:fs";
import { type SparkError, SqlError } from "../../errors.js";

const NOT_FOUND = /PATH_NOT_FOUND|FILE_NOT_EXIST|FileNotFoundException|PATH_DOES_NOT_EXIST/;
const PATHS = /\b[a-z][a-z\d]+:(?:\/\/[^/\s]*)?(\/[^\n`'"]*)/g;

export const unreachableFile = (path: string): string =>
  `The cluster cannot reach ${path}, which is on this machine. ` +
  "Give the rows as a table, keep the files where the cluster can reach them, or run the scenario on the local Spark.";

/** A cluster's "no such file" about a file that is here says nothing about the job, and gets its real cause. */
export function explainMissingFile(error: SparkError): SqlError | undefined {
  if (!NOT_FOUND.test(error.message)) return undefined;
  for (const [, text = ""] of error.message.matchAll(PATHS)) {
    // The sentence goes on after the path, which may itself hold spaces.
    const ends = [...text.matchAll(/\.?(?:\s|$)/g)].map(({ index }) => text.slice(0, index));
    const path = ends.flatMap(spellings).findLast((candidate) => existsSync(candidate));
    if (path !== undefined) return new SqlError(unreachableFile(path), error.span);
  }
  return undefined;
}

const spellings = (path: string): string[] =>
  [path, path.replaceAll("%20", " ")].map((spelling) => spelling.replace(/^\/(?=[A-Za-z]:)/, ""));
