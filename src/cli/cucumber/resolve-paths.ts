// Stands in for cucumber-js's search for files. sparkin finds them itself, and their names are not globs.
export async function resolvePaths(_logger: unknown, _cwd: string, sources: { paths: string[] }) {
  return { unexpandedSourcePaths: [], sourcePaths: sources.paths, requirePaths: [], importPaths: [] };
}
