import { NeedsSpark, SparkError } from "../../../errors.js";
import type { Statement } from "../../../logical/commands.js";
import { lowerStatement } from "../../../sql/lower/statements.js";
import { parseStatement } from "../../../sql/parse.js";
import { tokenize } from "../../../sql/tokens.js";
import { remembered } from "../expressions/remembered.js";

const DELTA_STATEMENTS = new Set(["OPTIMIZE", "VACUUM", "RESTORE", "CONVERT", "GENERATE", "REORG"]);

const lower = remembered(lowerStatement);

/** Delta Lake adds statements that Spark alone cannot parse, so their syntax error is not certain. */
export function readStatement(text: string): Statement {
  try {
    return lower(parseStatement(text));
  } catch (error) {
    const first = error instanceof SparkError ? tokenize(text)[0] : undefined;
    throw first && DELTA_STATEMENTS.has(first.key) ? new NeedsSpark(`Delta Lake's ${first.key}`, first) : error;
  }
}
