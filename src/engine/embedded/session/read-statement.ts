import { NeedsSpark, SparkError } from "../../../errors.js";
import type * as ast from "../../../sql/ast.js";
import { parseStatement } from "../../../sql/parse.js";
import { tokenize } from "../../../sql/tokens.js";

const DELTA_STATEMENTS = new Set(["OPTIMIZE", "VACUUM", "RESTORE", "CONVERT", "GENERATE", "REORG"]);

/** Delta Lake adds statements that Spark alone cannot parse, so their syntax error is not certain. */
export function readStatement(text: string): ast.Statement {
  try {
    return parseStatement(text);
  } catch (error) {
    const first = error instanceof SparkError ? tokenize(text)[0] : undefined;
    throw first && DELTA_STATEMENTS.has(first.key) ? new NeedsSpark(`Delta Lake's ${first.key}`, first) : error;
  }
}
