import { createHash, randomUUID } from "node:crypto";
import { existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "./cache.js";
import { makeFolder, type Progress } from "./installation.js";

interface Jar {
  readonly artifact: string;
  readonly version: string;
  readonly sha256: string;
}

const jar = (artifact: string, sha256: string): Jar => ({ artifact, version: "4.1.0", sha256 });
const STORAGE = jar("delta-storage", "6d0520ffcc35b582369f92c23fa24e14a5bb935cf6e31ed7f47c5046ae17cb25");

/** Delta Lake is built for one minor version of Spark at a time. */
const JARS: Readonly<Record<string, readonly Jar[]>> = {
  "4.0": [jar("delta-spark_4.0_2.13", "ad80099aed25b3db4a2c811166beda79ae954cec9acdb23fb52ecbb6737fa104"), STORAGE],
  "4.1": [jar("delta-spark_4.1_2.13", "9b05d7a82196ee1f1073733a45a2faae59161e52b86ae918fe6742fad6eaf036"), STORAGE],
};

/** The jars' paths, or why they cannot be had. Spark is of use without them, so that is not an error yet. */
export type Delta = { readonly jars: readonly string[] } | { readonly missing: string };

export async function deltaLake(sparkVersion: string, progress: Progress): Promise<Delta> {
  const jars = JARS[sparkVersion.split(".", 2).join(".")];
  if (jars === undefined) return { missing: `sparkin knows of no Delta Lake for Spark ${sparkVersion}` };
  const folder = join(cacheFolder(), "jars");
  makeFolder(folder);
  const paths: string[] = [];
  for (const { artifact, version, sha256 } of jars) {
    const name = `${artifact}-${version}.jar`;
    const path = join(folder, name);
    paths.push(path);
    if (existsSync(path)) continue;
    progress(`Downloading ${name}`);
    try {
      await download(`io/delta/${artifact}/${version}/${name}`, sha256, path);
    } catch (error) {
      const { message, cause } = error as Error;
      const why = cause instanceof Error ? cause.message : message;
      return { missing: `${name} could not be downloaded into ${folder} (${why})` };
    }
  }
  return { jars: paths };
}

async function download(artifactPath: string, sha256: string, path: string): Promise<void> {
  // Spark's own variable for a mirror of Maven Central.
  const repository = process.env.DEFAULT_ARTIFACT_REPOSITORY || "https://repo.maven.apache.org/maven2";
  if (/\/\/[^/]*@/.test(repository)) throw new Error("a repository with a password in its URL is not supported");
  const url = `${repository.replace(/\/$/, "")}/${artifactPath}`;
  const response = await fetch(url, { signal: AbortSignal.timeout(120_000) });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (createHash("sha256").update(bytes).digest("hex") !== sha256) throw new Error("its checksum is wrong");
  const partial = `${path}.${randomUUID()}`;
  writeFileSync(partial, bytes);
  renameSync(partial, path);
}
