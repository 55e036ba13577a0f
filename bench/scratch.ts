import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

let root: string | undefined;

/** A new folder with copies of these folders of bench/, and these files. It goes when the benchmark ends. */
export function scratchProject(copied: readonly string[], files: Readonly<Record<string, string>>): string {
  root ??= mkdtempSync(join(tmpdir(), "sparkin-bench-"));
  const folder = mkdtempSync(join(root, "project-"));
  for (const name of copied) cpSync(fileURLToPath(new URL(name, import.meta.url)), folder, { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

export function removeScratch(): void {
  if (root !== undefined) rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
