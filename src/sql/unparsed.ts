import { NeedsSpark, type Span, SparkError, type SqlError } from "../errors.js";
import type { Statement } from "./ast.js";
import { TERMINALS } from "./grammar/parser.js";
import { isValidName } from "./names.js";
import { isName, type Token } from "./tokens.js";

// What to say when the grammar stops. It reads less than Spark does, so stopping proves nothing: only the
// patterns here, which no rule of Spark's can match, are called syntax errors.

const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const QUERY_STARTS = words("SELECT WITH FROM VALUES TABLE ( MAP REDUCE UPDATE DELETE MERGE");
const COMMAND_STARTS = words(
  `ADD ALTER ANALYZE BEGIN CACHE CALL CLEAR COMMENT COMMIT CREATE DECLARE DESC DESCRIBE DFS DROP EXECUTE EXPLAIN EXPORT
   GRANT IMPORT INSERT LIST LOAD LOCK MSCK REFRESH REPAIR REPLACE RESET REVOKE ROLLBACK SET SHOW START TRUNCATE UNCACHE
   UNLOCK USE`,
);
/** They say what kind of statement it is, as in CREATE TEMP FUNCTION. */
const STATEMENT_WORDS = words(
  `OR REPLACE GLOBAL TEMP TEMPORARY EXTERNAL MATERIALIZED STREAMING TABLE TABLES VIEW VIEWS FUNCTION FUNCTIONS SCHEMA
   DATABASE NAMESPACE CATALOG INDEX VAR VARIABLE COLUMNS PARTITIONS INTO OVERWRITE IMMEDIATE CACHE DATA CREATE TIME ZONE`,
);
/** They start constructs that have keywords the grammar does not know, or names side by side. */
const LOOSE_SYNTAX = words("/*+ |> LATERAL TABLESAMPLE REDUCE RECORDWRITER ROW EVOLUTION SINGLE WATERMARK");
const CLAUSE_WORDS = words("SELECT DISTINCT FROM JOIN INNER LEFT RIGHT WHERE GROUP HAVING ORDER LIMIT UNION");
const NEEDS_OPERAND = words(", . ( [ + - / % ~ & | || ^ = == <=> != < <= >= << :: -> =>");
const NEVER_OPERAND = words(", ) ] ; . / % & | || ^ = == <=> <> != < <= >= << :: -> =>");

/** A name that is no keyword anywhere in a query. */
const isPlain = (token: Token | undefined): boolean =>
  isName(token) && !TERMINALS.has(token.key) && token.key !== "MAP" && token.key !== "REDUCE";

function isImpossibleAt(tokens: readonly Token[], index: number, loose: boolean): boolean {
  const [third, second, previous, token] = [tokens[index - 3], tokens[index - 2], tokens[index - 1], tokens[index]];
  if (token?.kind === "unknown" || token?.kind === "unclosed") return true;
  if (previous === undefined) return false;
  if (previous.key === ";") return token !== undefined && token.key !== ";";
  if (NEEDS_OPERAND.has(previous.key) && (token === undefined || NEVER_OPERAND.has(token.key))) {
    return !(previous.key === "(" && token?.key === ")");
  }
  if (previous.kind === "number" && token?.kind === "number") return true;
  if (loose || !isPlain(previous) || !(isPlain(token) || token?.kind === "number")) return false;
  // An operand, its alias, and then one more.
  const isStar =
    second?.key === "*" && ["SELECT", ",", "."].includes(third?.key ?? "") && (third?.key !== "SELECT" || index === 3);
  return isPlain(second) || second?.kind === "number" || second?.key === ")" || isStar;
}

/** The index of a token, or of the end, that Spark's grammar cannot get past. */
function impossibleIndex(tokens: readonly Token[]): number | undefined {
  const loose = tokens.some(
    ({ key }, index) => LOOSE_SYNTAX.has(key) || (key === "USING" && tokens[index + 1]?.kind === "string"),
  );
  const open: string[] = [];
  for (let index = 0; index <= tokens.length; index++) {
    const key = tokens[index]?.key;
    if (key === "(" || key === "[") open.push(key === "(" ? ")" : "]");
    else if ((key === ")" || key === "]") && open.pop() !== key) return index;
    if ((key === undefined && open.length > 0) || isImpossibleAt(tokens, index, loose)) return index;
  }
  return undefined;
}

/** Spark raises other conditions for a bad name, such as a-b, and for an unclosed comment, and may meet them first. */
function mayFailOtherwise(tokens: readonly Token[]): boolean {
  return tokens.some((token, index) => {
    if (token.kind === "word") return !isValidName(token);
    if (token.kind === "unclosed") return token.text.includes("/*");
    return token.key === "-" && isName(tokens[index - 1]) && isName(tokens[index + 1]);
  });
}

function placeOf(tokens: readonly Token[], index: number): { near: string; span: Span } {
  const token = tokens[index];
  const end = tokens.at(-1)?.end ?? 0;
  if (token === undefined) return { near: "end of input", span: { start: end, end } };
  return { near: /^.{0,40}/u.exec(token.text)?.[0] ?? "", span: { start: token.start, end: token.end } };
}

function syntaxError(tokens: readonly Token[], index: number): SqlError {
  const { near, span } = placeOf(tokens, index);
  return new SparkError("PARSE_SYNTAX_ERROR", `Syntax error at or near ${tokens[index] ? `'${near}'` : near}.`, span);
}

/** Whether two words differ by one letter, or by the order of two. */
function isSlipOf(word: string, keyword: string): boolean {
  const same = [...keyword].findIndex((letter, index) => letter !== word[index]);
  const at = same < 0 ? keyword.length : same;
  const [typed, meant] = [word.slice(at), keyword.slice(at)];
  const swapped = typed.charAt(1) + typed.charAt(0) + typed.slice(2);
  return [typed.slice(1), swapped].includes(meant) || [typed, typed.slice(1)].includes(meant.slice(1));
}

function unreadable(tokens: readonly Token[], stopped: number): SqlError {
  // A mistyped keyword is taken for an alias, so the trouble shows a word or two late.
  const isMistyped = (token: Token | undefined): boolean =>
    isPlain(token) && [...CLAUSE_WORDS].some((keyword) => isSlipOf(token?.key ?? "", keyword));
  const index = [stopped - 2, stopped - 1].find((near) => isMistyped(tokens[near])) ?? stopped;
  const { near, span } = placeOf(tokens, index);
  const where = tokens[index] ? `at or near "${near}"` : "at its end";
  return new NeedsSpark(`the SQL ${where}, which sparkin cannot read (a typo?),`, span);
}

/** The error for a query or an expression that the grammar read as far as the token at `stopped`. */
export function errorFor(tokens: readonly Token[], stopped: number): SqlError {
  const impossible = impossibleIndex(tokens);
  if (impossible === undefined || mayFailOtherwise(tokens)) return unreadable(tokens, stopped);
  return syntaxError(tokens, Math.min(impossible, stopped));
}

/** A statement that the grammar could not read is an otherStatement, unless the trouble lies in a query: that throws. */
export function unparsedStatement(tokens: readonly Token[], stopped: number): Statement {
  const [first, second] = tokens;
  if (first === undefined) throw new NeedsSpark("an empty statement", { start: 0, end: 0 });
  const isScript = second?.key === ":";
  if (!COMMAND_STARTS.has(first.key) && !isScript) {
    if (QUERY_STARTS.has(first.key)) throw errorFor(tokens, stopped);
    throw mayFailOtherwise(tokens) ? unreadable(tokens, 0) : syntaxError(tokens, 0);
  }
  if (tokens.slice(0, stopped).some(({ key }) => key === "SELECT" || key === "VALUES")) throw errorFor(tokens, stopped);
  const lead = tokens.slice(0, 5);
  const named = lead.findIndex((token, index) => index > 0 && !STATEMENT_WORDS.has(token.key));
  const construct = lead.slice(0, named < 0 ? undefined : named).map(({ text }) => text.toUpperCase());
  return {
    kind: "otherStatement",
    start: first.start,
    end: tokens.at(-1)?.end ?? first.end,
    construct: construct.join(" "),
  };
}
