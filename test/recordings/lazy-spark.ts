import { onTestFinished } from "vitest";
import type { EngineSession, SessionOptions } from "../../src/engine/engine.js";
import { sparkEngine } from "../../src/engine/spark/spark-engine.js";

/** A session for the test that is running, opened only if a recording has to ask Spark. */
export function lazySpark(options?: SessionOptions): () => Promise<EngineSession> {
  let session: Promise<EngineSession> | undefined;
  onTestFinished(async () => (await session)?.close());
  return () => (session ??= sparkEngine({}).open(options));
}
