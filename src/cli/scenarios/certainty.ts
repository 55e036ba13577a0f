import type { QueryResult } from "../../engine/engine.js";
import { NeedsSpark } from "../../errors.js";

// What keeps a written scenario from passing twice.

export const READS_CLOCK =
  /\b(?:current_?(?:date|time)|curdate|localtimestamp|getdate|run_started_at)|\b(?:now|utcnow|today)\s*\(|\bunix_timestamp\s*\(\s*\)/i;

/** Whether the engine vouches for these columns of a result. */
export function isCertain({ doubt }: QueryResult, columns: readonly number[]): boolean {
  try {
    doubt?.settle(columns);
    return true;
  } catch (error) {
    if (error instanceof NeedsSpark) return false;
    throw error;
  }
}
