import type { Connection } from "../session/connection.js";
import type { DataFrame } from "../session/data-frame.js";
import type { Bindings } from "../session/script.js";
import type { SqlSource } from "../sql/source.js";

/** A SQL job of the project's, about to run. */
export interface SqlRun {
  readonly connection: Connection;
  readonly path: string;
  readonly source: SqlSource;
  readonly bindings: Bindings;
}

/** What coverage and mutation put in the way of this process's jobs. */
export const instruments: {
  runSql?: (run: SqlRun) => Promise<DataFrame | undefined>;
  /** Called before any of the project's TypeScript or JavaScript loads. */
  beforeLoad?: () => Promise<void>;
  /** Set while coverage is measured: where each process leaves what it found. */
  coverageFolder?: string;
} = {};
