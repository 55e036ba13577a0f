import { execFile } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { SparkUnavailable } from "../../../errors.js";

const PROGRAM = process.platform === "win32" ? "java.exe" : "java";

/** Their Hadoop calls `Subject.getSubject`, which throws from Java 23 on (HADOOP-19212). */
const newestJava = (sparkVersion: string): number => (/^(3|4\.[01])\./.test(sparkVersion) ? 22 : Infinity);

/** The Java that Spark's scripts would start: that of JAVA_HOME, or else the PATH's. */
export function findJava(): string | undefined {
  const { JAVA_HOME, PATH = "" } = process.env;
  const folders = JAVA_HOME ? [join(JAVA_HOME, "bin")] : PATH.split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, PROGRAM)).find((path) => existsSync(path));
}

/** Tells one Java from another without the time that it takes to start one. */
export function javaIdentity(): string | undefined {
  const java = findJava();
  return java && realpathSync(java);
}

async function majorVersion(java: string): Promise<number | undefined> {
  const said = await promisify(execFile)(java, ["-version"], { windowsHide: true }).catch(() => undefined);
  return Number(/version "(?:1\.)?(\d+)/.exec(said?.stderr ?? "")?.[1]) || undefined;
}

export async function requireJava(sparkVersion: string): Promise<void> {
  const java = findJava();
  const major = java && (await majorVersion(java));
  const isOld = sparkVersion.startsWith("3.");
  if (major && major >= (isOld ? 8 : 17) && major <= newestJava(sparkVersion)) return;
  const home = process.env.JAVA_HOME;
  const none = home ? `JAVA_HOME (${home}) holds none` : "none is on the PATH";
  const found = major ? `this is Java ${major}, which is too ${major < 17 ? "old" : "new"} for it` : none;
  throw new SparkUnavailable(
    `The local Spark needs Java ${isOld ? "17" : "17 or 21"}, and ${found}: install one, or point JAVA_HOME at it.`,
  );
}
