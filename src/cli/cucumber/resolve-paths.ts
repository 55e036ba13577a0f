// Stands in for cucumber-js's search for files. sparkin has found them already, and their names are not globs.
import { resolve } from "node:path";

export async function resolvePaths(_logger: unknown, cwd: string, sources: { paths: string[] }) {
  const sourcePaths = [...new Set(sources.paths.map((path) => resolve(cwd, path.replace(/(:\d+)+$/, ""))))];
  return { unexpandedSourcePaths: sources.paths, sourcePaths, requirePaths: [], importPaths: [] };
}
