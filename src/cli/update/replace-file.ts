import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { decodeFeature } from "../gherkin/decode-feature.js";

/** Replaces a file whole or not at all, and only if it still holds `before`. Gives the reason if it did not. */
export function replaceFile(file: string, before: string, after: string): string | undefined {
  let draft: string | undefined;
  try {
    // A link stays a link, and a read-only file is left alone, though renaming over it would work.
    const path = fs.realpathSync(file);
    fs.accessSync(path, fs.constants.W_OK);
    draft = join(dirname(path), `.sparkin-${randomUUID()}.tmp`);
    fs.writeFileSync(draft, after, { flag: "wx", flush: true });
    const { mode, uid, gid } = fs.statSync(path);
    fs.chmodSync(draft, mode);
    // Root, as in a container, must not take the file from its owner.
    if (process.getuid?.() === 0 && fs.statSync(draft).uid !== uid) fs.chownSync(draft, uid, gid);
    const bytes = fs.readFileSync(path);
    if (decodeFeature(bytes, file) !== before) return "the file changed during the run. Run it again";
    if (!bytes.equals(Buffer.from(before)))
      return "the file is not UTF-8 with LF or CRLF line ends. Save it so, and run again";
    fs.renameSync(draft, path);
    return undefined;
  } catch (error) {
    return `the file cannot be written: ${(error as Error).message}`;
  } finally {
    if (draft !== undefined) fs.rmSync(draft, { force: true });
  }
}
