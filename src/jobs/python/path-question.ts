import type { Paths } from "../../session/paths/paths.js";

/** A job's own code, or a stand-in such as `dbutils.fs`, wants to know what a path means in the scenario. */
export interface PathQuestion {
  readonly kind: "path";
  readonly use: "forReading" | "forWriting" | "forUpdating";
  readonly path: string;
}

export interface PathAnswer {
  readonly path: string;
}

export const answerPath = ({ use, path }: PathQuestion, paths: Paths): PathAnswer => ({ path: paths[use](path) });
