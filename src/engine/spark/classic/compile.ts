import { execFile } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { SparkUnavailable } from "../../../errors.js";
import { cacheFolder, javaPath } from "../local/cache.js";
import type { Installation } from "../local/installation.js";
import { logSettings } from "../local/log-settings.js";

/** A job's own loggers speak. Spark's would repeat each error that the step shows, with pages of their own stack. */
const LOG_SETTINGS = logSettings("warn", { "org.apache": "off", "org.sparkproject": "off" });

const sources = (): string[] =>
  readdirSync(javaPath("classic", "sparkin")).map((name) => javaPath("classic", "sparkin", name));

/** Changes with the Spark, and with sparkin's own Java code. */
export function buildIdentity({ sparkHome, version }: Installation): string {
  const hash = createHash("sha256").update(JSON.stringify([sparkHome, version, LOG_SETTINGS]));
  for (const source of sources()) hash.update(readFileSync(source));
  return hash.digest("hex").slice(0, 12);
}

export interface Build {
  /** Goes first on the class path. */
  readonly classes: string;
  readonly javaOptions: readonly string[];
}

/** Compiles jvm/classic against a Spark, once. Spark holds a compiler, Janino, so no JDK is needed. */
export async function compiledFor(installation: Installation, java: string): Promise<Build> {
  const classes = join(cacheFolder(), "classic", "classes", buildIdentity(installation));
  if (!existsSync(classes)) await compile(installation, java, classes);
  return { classes, javaOptions: readFileSync(join(classes, "options.txt"), "utf8").trim().split(/\s+/) };
}

async function compile({ sparkHome, version }: Installation, java: string, classes: string): Promise<void> {
  const partial = `${classes}.${randomUUID()}`;
  const jars = join(sparkHome, "jars");
  const run = (classPath: string[], ...words: string[]) =>
    promisify(execFile)(java, ["-XX:TieredStopAtLevel=1", "-cp", classPath.join(delimiter), ...words], {
      cwd: jars,
      windowsHide: true,
    });
  mkdirSync(partial, { recursive: true, mode: 0o700 });
  try {
    const compiler = "org.codehaus.commons.compiler.samples.CompilerDemo";
    await run(["*"], compiler, "-d", partial, "-classpath", readdirSync(jars).join(delimiter), ...sources());
    writeFileSync(join(partial, "options.txt"), (await run(["*", partial], "sparkin.Build", partial)).stdout);
    writeFileSync(join(partial, "log4j2.properties"), LOG_SETTINGS);
    renameSync(partial, classes);
  } catch (error) {
    // Another run may have been quicker.
    if (existsSync(classes)) return;
    const { stderr, message } = error as Error & { stderr?: string };
    const said = (stderr || message).split("\n").find((line) => /Exception|Error/.test(line)) ?? message;
    throw new SparkUnavailable(`sparkin cannot make a classic session on Spark ${version}: ${said}`);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
}
