import type { Span } from "../errors.js";
import type { JobStatement } from "./job-statements.js";
import { type Token, tokenize } from "./tokens.js";
import { walk } from "./walk.js";

/** Logic in a job that coverage cannot see into, most often since it has no tree. */
export interface Unread extends Span {
  /** A noun phrase: "the pipe operator |>". */
  readonly construct: string;
  /** The words in it at which a row can go one of two ways. */
  readonly forks: readonly Token[];
  /** It was parsed, so mutation can change it. */
  readonly hasTree: boolean;
}

const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));

const FORKS = words("WHEN WHERE HAVING ON AND OR WHILE UNTIL ELSEIF");
const FORKING_CALLS = words("IF COALESCE NVL IFNULL");
const LOGIC = words("SELECT VALUES INSERT CASE WHERE JOIN RETURN BEGIN EXECUTE |>");
/** These may name such words, and compute nothing of the job's. */
const INERT = words("GRANT REVOKE SHOW DESC DESCRIBE EXPLAIN COMMENT");

const UNMEASURED = new Set(["otherStatement", "createFunction", "declareVariable", "assignVariables"]);

function isFork({ key }: Token, at: number, tokens: readonly Token[]): boolean {
  const [previous = "", next = ""] = [tokens[at - 1]?.key, tokens[at + 1]?.key];
  if (key === "IF" && next !== "(") return previous !== "END" && next !== "EXISTS" && tokens[at + 2]?.key !== "EXISTS";
  return FORKING_CALLS.has(key) ? next === "(" : FORKS.has(key) && next !== "REPLACE" && previous !== "END";
}

export function unreadParts(text: string, statement: JobStatement): Unread[] {
  const found: Unread[] = [];
  function note({ start, end }: Span, construct: string, isLogic: boolean, hasTree = false): void {
    const tokens = tokenize(text.slice(start, end)).map((token) => ({
      ...token,
      start: token.start + start,
      end: token.end + start,
    }));
    const holdsLogic = tokens.some(
      ({ key }, at) => LOGIC.has(key) || (FORKING_CALLS.has(key) && tokens[at + 1]?.key === "("),
    );
    if (isLogic || (holdsLogic && !INERT.has(tokens[0]?.key ?? "")))
      found.push({ start, end, construct, forks: tokens.filter(isFork), hasTree });
  }
  if (statement.tree === undefined) note(statement, "this statement", true);
  else {
    walk(statement.tree, (node, parent) => {
      if (node.kind === "pipe") {
        note(node, "the pipe operator |>", true, true);
        return false;
      }
      if (UNMEASURED.has(node.kind)) {
        note(node, "this statement", false, node.kind !== "otherStatement");
        return false;
      }
      if (node.kind === "otherExpression" || node.kind === "otherRelation") note(node, node.construct, false);
      else if (node.kind === "otherQuery") {
        // A pipe takes the place of the query before it too.
        const start = parent?.kind === "query" ? (parent.with.at(-1)?.end ?? parent.start) : node.start;
        note({ start, end: node.end }, node.construct, node.construct !== "IDENTIFIER");
      }
      return true;
    });
  }
  return found;
}
