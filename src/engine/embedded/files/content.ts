import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { refuse } from "../expressions/failures.js";
import type { DataFile } from "./listing.js";

const MAX_BYTES = 256 * 1024 * 1024;
const MARK = Buffer.from("\ufeff");

export const isCompressed = (path: string): boolean => path.endsWith(".gz");

function bytesOf({ path, size }: DataFile): Buffer {
  if (/\.(bz2|deflate|lz4|snappy|zstd?|gzip)$/i.test(path) || /\.(GZ|Gz|gZ)$/.test(path))
    refuse(`the compressed file ${path}`);
  if (size > MAX_BYTES) refuse(`the text file ${path}, of over 256 MB,`);
  try {
    const bytes = readFileSync(path);
    return isCompressed(path) && size > 0 ? gunzipSync(bytes, { maxOutputLength: MAX_BYTES }) : bytes;
  } catch (error) {
    return refuse(`the unreadable file ${path} (${(error as NodeJS.ErrnoException).code})`);
  }
}

function decode(bytes: Buffer, path: string, encoding = "UTF-8"): string {
  if (encoding === "ISO-8859-1") return bytes.toString("latin1");
  if (encoding === "US-ASCII") return bytes.toString("latin1").replace(/[\x80-\xff]/g, "\ufffd");
  return isUtf8(bytes) ? bytes.toString("utf8") : refuse(`the file ${path}, which is not valid UTF-8,`);
}

/** All of a file, with any byte order mark. */
export const textOf = (file: DataFile, encoding?: string): string => decode(bytesOf(file), file.path, encoding);

/** A file's lines as Hadoop cuts them. It drops UTF-8's byte order mark, whatever the encoding. */
export function linesOf(file: DataFile, separator: string | undefined, encoding?: string): string[] {
  const bytes = bytesOf(file);
  const marked = bytes.subarray(0, MARK.length).equals(MARK);
  const lines = decode(bytes.subarray(marked ? MARK.length : 0), file.path, encoding).split(separator ?? /\r\n?|\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}
