import { readdirSync, statSync } from "node:fs";
import { refuse } from "../expressions/failures.js";
import { childOf } from "./paths.js";

const isGlob = (path: string): boolean => /[{}[\]*?\\]/.test(path);

/** Hadoop's glob for one name: `*`, `?`, `[a-c]`, `[!a]`, `{a,b}`, and a backslash to escape. */
export function globPattern(glob: string): RegExp {
  const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  let depth = 0;
  const source = glob.replace(/\\[^\w]|\[[!^]?[\w.-]+\]|./gsu, (piece) => {
    if (piece === "*" || piece === "?") return piece === "*" ? ".*" : ".";
    if (piece === "{" || piece === "}") depth += piece === "{" ? 1 : -1;
    if (depth < 0 || "[]\\".includes(piece)) refuse(`the glob ${glob}`);
    if (piece === "{" || piece === "}") return piece === "{" ? "(?:" : ")";
    if (piece === "," && depth > 0) return "|";
    return piece[0] === "[" ? piece.replace("[!", "[^") : literal(piece.replace(/^\\/, ""));
  });
  try {
    return new RegExp(`^(?:${source})$`, "su");
  } catch {
    return refuse(`the glob ${glob}`);
  }
}

export function kindOf(path: string): "folder" | "file" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === "ENOENT" || code === "ENOTDIR" ? undefined : refuse(`the unreadable path ${path} (${code})`);
  }
}

/** Sorted. Hadoop's checksum files are never listed. */
export function namesIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    return refuse(`the unreadable folder ${folder} (${(error as NodeJS.ErrnoException).code})`);
  }
  return names.filter((name) => !/^\..*\.crc$/s.test(name)).sort();
}

/** The files and folders that an absolute path or glob names. */
export function expand(path: string): string[] {
  if (!isGlob(path)) return kindOf(path) ? [path] : [];
  const [root, ...names] = path.split("/");
  let found = [`${root}/`];
  for (const name of names) {
    const pattern = isGlob(name) ? globPattern(name) : undefined;
    found = found
      .filter((folder) => kindOf(folder) === "folder")
      .flatMap((folder) => {
        const matches = pattern ? namesIn(folder).filter((child) => pattern.test(child)) : [name];
        return matches.map((child) => childOf(folder, child));
      });
  }
  return found.filter(kindOf);
}
