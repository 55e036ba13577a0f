import { chmodSync, chownSync, readdirSync, renameSync, statSync } from "node:fs";
import { statOf } from "./files.js";

const UUID = "[\\da-f]{8}(-[\\da-f]{4}){3}-[\\da-f]{12}";
const CODEC = "(\\.(snappy|gz|zstd?|lz4(raw|hadoop)?|lzo|br|bz2|deflate|zlib))?";
const PART = `part-\\d{5,}(-${UUID}(_\\d+)?[-.]c\\d{3,}${CODEC}\\.(parquet|csv|tsv|json|txt|orc|avro)${CODEC})?`;
const SPARK_FILE = new RegExp(`^(?:(${PART}|_SUCCESS)|\\.(${PART}|_SUCCESS)\\.crc)$`);

/** Says why what is at the path is not an earlier run's output; or gives undefined if it may be. */
export function obstacleAt(path: string): string | undefined {
  const stats = statOf(path);
  if (stats === undefined || stats.isFile()) return undefined;
  if (!stats.isDirectory()) return "is neither a file nor a folder";
  const other = readdirSync(path, { withFileTypes: true }).find(
    (each) => !each.isFile() || !SPARK_FILE.test(each.name),
  );
  return other && `is a folder that holds more than the output of an earlier run, such as ${other.name}`;
}

function copyAccess(from: string, to: string): void {
  const [old, made] = [statSync(from), statSync(to)];
  try {
    chownSync(to, old.uid, old.gid);
  } catch {
    // Only root can give a file away.
  }
  // Whoever could read a file may enter the folder that takes its place.
  const converted = made.isDirectory() ? (old.mode & 0o777) | ((old.mode & 0o444) >> 2) : old.mode & 0o666;
  chmodSync(to, old.isDirectory() === made.isDirectory() ? old.mode & 0o7777 : converted);
}

/** Puts the finished file or folder at the path, with the mode of what was there. If that fails, the old one stays. */
export function replaceOutput(path: string, finished: string, aside: string): void {
  const old = statOf(path);
  if (old !== undefined) copyAccess(path, finished);
  // Only a file can take a file's place in one move.
  const mustMove = old !== undefined && !(old.isFile() && statSync(finished).isFile());
  if (mustMove) renameSync(path, aside);
  try {
    renameSync(finished, path);
  } catch (error) {
    if (mustMove) renameSync(aside, path);
    throw error;
  }
}
