import type { Engine } from "../engine.js";
import { Database } from "./duckdb/database.js";
import { interpret } from "./interpreter/interpret.js";
import { EmbeddedSession } from "./session/embedded-session.js";

export { csvToParquet } from "./files/csv-to-parquet.js";

/** The engine that needs no Java: it gives Spark 4.1's answer, or refuses. Unless it `interprets`, DuckDB runs every plan. */
export function embeddedEngine({ interprets = true } = {}): Engine {
  return {
    async open({ settings = {} } = {}) {
      const debug = process.env.SPARKIN_DEBUG === "plan" ? await import("./execution/debug.js") : undefined;
      const hooks = debug ? { tracer: new debug.Tracer() } : { interpret: interprets ? interpret : undefined };
      const session = new EmbeddedSession(new Database(), hooks);
      try {
        for (const [key, value] of Object.entries(settings)) await session.set(key, value);
      } catch (error) {
        await session.close();
        throw error;
      }
      return session;
    },
  };
}
