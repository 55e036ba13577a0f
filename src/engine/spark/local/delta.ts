import { createHash, randomUUID } from "node:crypto";
import { existsSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "./cache.js";
import { download } from "./download.js";
import { makeFolder, type Progress } from "./installation.js";

interface Jar {
  readonly artifact: string;
  readonly version: string;
  readonly sha256: string;
}

const jar = (artifact: string, sha256: string, version = "4.4.1"): Jar => ({ artifact, version, sha256 });
const STORAGE = jar("delta-storage", "f585818d646cb3625b305270ec24f3e6f0b6ea63ed9bac1ae8f340f8faaeae8f");

/** Delta Lake is built for one minor version of Spark at a time. */
const JARS: Readonly<Record<string, readonly Jar[]>> = {
  "4.0": [jar("delta-spark_4.0_2.13", "d0766b4b0ace348dca7a5851418767e1eea170c7303c4771cda2934f49627ce8"), STORAGE],
  "4.1": [jar("delta-spark_4.1_2.13", "ef0e152d6f43a22a4fed7b65a1b7508cee1e20a70f7d301fb53c6a9225e1b979"), STORAGE],
  "4.2": [jar("delta-spark_4.2_2.13", "2b1d2cd411bf0bbced64b96fe621f8ffce7bb6e394c8064ab783fc6edce449be"), STORAGE],
  "4.3": [
    jar("delta-spark_4.3_2.13", "2b764b00df8992ed9443aa7bd2a22c8de3ac09678ffa5b64875fa5f7fbbe8f14", "4.5.0"),
    jar("delta-storage", "995fb0ddb2b4bcbde287abe5094d75fb460df5b3e343e2a7bb2accd6b838a25e", "4.5.0"),
  ],
};

/** The jars' paths, or why they cannot be had. Spark is of use without them, so that is not an error yet. */
export type Delta = { readonly jars: readonly string[] } | { readonly missing: string; readonly downloadFailed?: true };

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
      await fetchJar(`io/delta/${artifact}/${version}/${name}`, sha256, path);
    } catch (error) {
      const why = (error as Error).message;
      return { missing: `${name} could not be downloaded into ${folder} (${why})`, downloadFailed: true };
    }
  }
  return { jars: paths };
}

async function fetchJar(artifactPath: string, sha256: string, path: string): Promise<void> {
  // Spark's own variable for a mirror of Maven Central.
  const repository = process.env.DEFAULT_ARTIFACT_REPOSITORY || "https://repo.maven.apache.org/maven2";
  if (/\/\/[^/]*@/.test(repository)) throw new Error("a repository with a password in its URL is not supported");
  const bytes = await download(`${repository.replace(/\/$/, "")}/${artifactPath}`);
  if (createHash("sha256").update(bytes).digest("hex") !== sha256) throw new Error("its checksum is wrong");
  const partial = `${path}.${randomUUID()}`;
  writeFileSync(partial, bytes);
  renameSync(partial, path);
}
