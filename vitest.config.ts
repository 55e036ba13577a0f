import { configDefaults, defineConfig } from "vitest/config";

const ON_SPARK = "**/*.spark.test.ts";
/** These install the package from scratch, which takes minutes and the network. */
const INSTALLING = "**/*.install.test.ts";
const RECORDED = "**/*.recorded.test.ts";
const ALL = "**/*.test.ts";

/** By `--mode`: which tests run, and what becomes of Spark's recorded answers (see test/recordings/recording.ts). */
const MODES = {
  "without-spark": { include: [ALL], exclude: [ON_SPARK, INSTALLING], recordings: "replay", maxWorkers: "100%" },
  spark: { include: [ON_SPARK, INSTALLING, RECORDED], recordings: "check" },
  record: { include: [RECORDED], recordings: "complete" },
  "record-all": { include: [RECORDED], recordings: "renew" },
};

export default defineConfig(({ mode }) => {
  const { include = [ALL], exclude = [], recordings = "replay", maxWorkers } = MODES[mode] ?? {};
  return {
    test: {
      include: include.map((pattern) => `{src,test}/${pattern}`),
      exclude: [...configDefaults.exclude, ...exclude],
      maxWorkers,
      // A test that forgets --engine embedded must not reach Spark through a refusal.
      env: { RECORDINGS: recordings, ...(mode === "without-spark" && { JAVA_HOME: "no-java" }) },
      globalSetup: ["scripts/generate-parser.mjs"],
      // Generous, because the first test to need Spark may install and start it.
      testTimeout: 600_000,
      hookTimeout: 600_000,
    },
  };
});
