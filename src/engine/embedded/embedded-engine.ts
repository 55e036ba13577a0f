import type { Engine } from "../engine.js";
import { DuckDbConnection } from "./duckdb/database.js";
import { EmbeddedSession } from "./session/embedded-session.js";

/** The engine that needs no Java: it gives Spark 4.1's answer, or refuses. */
export function embeddedEngine(): Engine {
  return {
    async open({ settings = {} } = {}) {
      const session = new EmbeddedSession(await DuckDbConnection.open());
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
