import { SparkinError } from "../../errors.js";
import { showPath } from "../../session/caller.js";
import { runScript, textRunner } from "../../session/script.js";
import { instruments } from "../instruments.js";
import { readSqlFile } from "../sql-job.js";

function byText(paths: readonly string[]): Map<string, { path: string; text: string }> {
  const files = new Map<string, { path: string; text: string }>();
  for (const path of paths) {
    try {
      const text = readSqlFile(path, path);
      files.set(text.trim(), { path, text });
    } catch (error) {
      if (!(error instanceof SparkinError)) throw error;
    }
  }
  return files;
}

/** A step or a job may read a SQL file itself, and pass it to `spark.sql`. That counts as running the file. */
export function recogniseSqlFiles(findPaths: () => readonly string[]): void {
  let files: ReturnType<typeof byText> | undefined;
  textRunner.run = (connection, given, bindings) => {
    files ??= byText(findPaths());
    const file = files.get(given.text.trim());
    if (file === undefined || instruments.runSql === undefined) return runScript(connection, given, bindings);
    const source = { text: file.text, file: showPath(file.path), firstLine: 1, indent: 0 };
    return instruments.runSql({ connection, path: file.path, source, bindings });
  };
}
