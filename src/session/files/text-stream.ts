import { createReadStream } from "node:fs";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { SparkinError } from "../../errors.js";

/** A file of a check, and what messages call it. */
export interface OutputFile {
  readonly path: string;
  readonly name: string;
}

/** Of Hadoop's codecs, Node has only gzip. */
export const isReadable = ({ path }: OutputFile): boolean => !/\.(bz2|deflate|lz4|snappy|zstd?)$/i.test(path);

/** Hands a file's unzipped bytes to `read` as they come, so that its size does not matter. */
export async function withBytes<T>(file: OutputFile, read: (bytes: Readable) => Promise<T>): Promise<T> {
  const stored = createReadStream(file.path);
  const bytes = file.path.endsWith(".gz") ? pipeline(stored, createGunzip(), () => {}) : stored;
  try {
    return await read(bytes);
  } catch (error) {
    if (!(error instanceof Error && "errno" in error)) throw error;
    throw new SparkinError(`cannot read ${file.name}: ${error.message}`);
  } finally {
    bytes.destroy();
  }
}
