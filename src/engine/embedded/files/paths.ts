import { posix } from "node:path";
import { refuse } from "../expressions/failures.js";

const WINDOWS = process.platform === "win32";

/** An absolute local path with forward slashes. Like Hadoop, it leaves `%20` in a `file:` URL as it is. */
export function localPath(text: string, windows = WINDOWS): string {
  let path = (windows ? text.replaceAll("\\", "/") : text).replace(/^file:(\/\/(?=\/)|(?=\/[^/]))/, "");
  if (windows) path = path.replace(/^\/(?=[A-Za-z]:)/, "");
  if (/^[A-Za-z][\w+.-]+:|^\/\//.test(path)) refuse(`the location ${text}`);
  // A Spark server has a working directory of its own.
  if (!(windows ? /^[A-Za-z]:\// : /^\//).test(path)) refuse(`the relative path '${text}'`);
  if (path.includes("\0")) refuse("a path that holds a NUL character");
  return posix.normalize(path).replace(/(?<=[^:])\/$/, "");
}

/** As `input_file_name` spells a local path. Java's URI leaves letters beyond ASCII as they are. */
export function fileUri(path: string): string {
  if (!/^\/[ -~\p{L}]*$/u.test(path) || path.includes("\\")) refuse(`input_file_name for ${path}`);
  return `file://${path.replace(/[ "#%<>?[\]^`{|}]/g, encodeURIComponent)}`;
}

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** A root is its own parent. */
export const parentOf = (path: string): string => path.replace(/[^/]*$/, "").replace(/(?<=[^:])\/$/, "");

export const childOf = (folder: string, name: string): string => `${folder.replace(/\/$/, "")}/${name}`;

export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(childOf(folder, ""));

/** A partition's column or value as it appears in a folder's name. */
export function escapeName(text: string, windows = WINDOWS): string {
  const unsafe = windows ? /[^ -~\x80-\uffff]|["#%'*/:=?\\{[\]^ <>|]/g : /[^ -~\x80-\uffff]|["#%'*/:=?\\{[\]^]/g;
  return text.replace(unsafe, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}

export const unescapeName = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

export const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";
