import type { EngineSession } from "../../engine/engine.js";
import { SparkError } from "../../errors.js";

/** Java shows a map from each release to its rules, such as `{2025a=ZoneRules[…]}`. */
const ASK = "SELECT reflect('java.time.zone.ZoneRulesProvider', 'getVersions', 'UTC')";

async function releaseOn(spark: EngineSession): Promise<string | undefined> {
  try {
    const result = await spark.run(ASK, { aside: true });
    return /\d{4}[a-z]+(?==)/.exec(String(result?.rows[0]?.[0]))?.[0];
  } catch (error) {
    // A cluster may forbid reflection.
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** The embedded engine has Node's rules for time zones, and Spark has Java's. Unless those are one release, it says so. */
export async function withZoneRules<E extends Error>(disagreement: E, spark: EngineSession): Promise<E> {
  const [ours, theirs] = [process.versions.tz, await releaseOn(spark)];
  if (ours !== theirs)
    disagreement.message += `\n\nIf a time zone is involved: the embedded engine has release ${ours} of the time-zone rules, from Node, and Spark has ${theirs ?? "Java's own"}.`;
  return disagreement;
}
