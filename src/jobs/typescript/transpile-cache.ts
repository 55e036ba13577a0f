import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TransformOptions, TransformResult } from "jiti";
import { temporaryRoot } from "../../engine/temporary-folder.js";

export type Transform = (options: TransformOptions) => TransformResult;

const digest = (text: string): string => createHash("sha256").update(text).digest("hex");

/** Keeps transpiled code between runs. jiti's own cache checks only the last line of a file, and runs the rest. */
export function withCache(transform: Transform, version: string): Transform {
  const folder = join(temporaryRoot(), `jiti-sparkin-${process.getuid?.() ?? 0}`);
  return (options) => {
    const { source, ...rest } = options;
    const file = join(folder, digest(JSON.stringify(rest)).slice(0, 32));
    const sealed = (code: string): string => `${digest(JSON.stringify([version, source, code]))}\n${code}`;
    try {
      const text = readFileSync(file, "utf8");
      const code = text.slice(text.indexOf("\n") + 1);
      if (text === sealed(code)) return { code };
    } catch {
      // It is not there yet.
    }
    const result = transform(options);
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      if (!result.error) writeFileSync(file, sealed(result.code));
    } catch {
      // A read-only temporary folder goes without.
    }
    return result;
  };
}
