import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../src/engine/spark/local/cache.js";
import { pythonIn } from "../src/engine/spark/local/programs.js";

const PYTEST = ["pytest==9.2.0", "chispa==0.12.0"];

export const REQUIREMENTS = {
  pyspark: ["pyspark==4.1.2", "behave==1.3.3", ...PYTEST],
  sail: ["pysail==0.7.2", "pyspark-client==4.1.2", "pandas==2.3.3", ...PYTEST],
  sqlmesh: ["sqlmesh==0.236.4"],
};

/** The Python of a peer's own environment, which is installed at first need. */
export function peerPython(name: keyof typeof REQUIREMENTS): string {
  const folder = join(cacheFolder(), "bench", name);
  const python = pythonIn(folder);
  // Written last, so an interrupted install does not have it.
  const marker = join(folder, "installed.txt");
  const wanted = REQUIREMENTS[name].join(" ");
  if (existsSync(marker) && readFileSync(marker, "utf8") === wanted) return python;
  console.error(`Installing ${wanted} into ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  const run = (command: string, ...args: string[]) => execFileSync(command, args, { stdio: ["ignore", 2, 2] });
  run(process.platform === "win32" ? "python" : "python3", "-m", "venv", folder);
  run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", ...REQUIREMENTS[name]);
  writeFileSync(marker, wanted);
  return python;
}
