import { SqlError } from "../errors.js";
import { isName, stringOf, type Token } from "./tokens.js";

const RELATIVE_DAY = /^\s*(?:now|(?:today|tomorrow|yesterday)(?:\s*[+-]\d[\d:]*|\s+(?:UTC|GMT|\w+\/)\S*)?)\s*$/i;
const SHORT_ZONE = /\s+(?:[A-Z]{1,4}|[A-Z]{3}\d[A-Z]{3})\s*$/;
/** Read as a timestamp, a time with no date is on today's date. */
const TIME_ALONE = /^\s*(?:T\d{1,2}(?::|\s*$)|\d{1,2}:\d)/;
const TIMESTAMP_TYPES = new Set(["TIMESTAMP", "TIMESTAMP_LTZ"]);
const TEXT_MATCHES = new Set(["LIKE", "ILIKE", "RLIKE"]);
const OPERATOR_WORDS = new Set(["IN", "NOT", "BETWEEN", "IS"]);
/** PySpark sends a CASE as a call of `when`. */
const CHOOSERS = new Set(["IF", "WHEN"]);

/** A pair of brackets, a CASE, or the whole statement, with the tokens that stand directly in it. */
interface Group {
  /** CASE, or the word before the bracket. */
  readonly name: string;
  readonly tokens: Token[];
  /** Where it starts in the group around it. */
  readonly outer?: { readonly group: Group; readonly at: number };
}

/** The group of each token. */
function groupsOf(tokens: readonly Token[]): Group[] {
  const whole: Group = { name: "", tokens: [] };
  const open: Group[] = [];
  return tokens.map((token, index) => {
    if (token.key === ")" || (token.key === "END" && open.at(-1)?.name === "CASE")) open.pop();
    const group = open.at(-1) ?? whole;
    group.tokens.push(token);
    if (token.key === "(" || token.key === "CASE") {
      const name = token.key === "(" ? `${tokens[index - 1]?.key ?? ""}(` : "CASE";
      open.push({ name, tokens: [], outer: { group, at: group.tokens.length - (name === "CASE" ? 1 : 2) } });
    }
    return group;
  });
}

/** The values among which a CASE or an IF chooses. */
function branchesOf({ name, tokens }: Group): Token[][] {
  const isCase = name === "CASE";
  if (!isCase && !CHOOSERS.has(name.slice(0, -1))) return [];
  const parts: { after: string; tokens: Token[] }[] = [{ after: "", tokens: [] }];
  for (const token of tokens) {
    if ((isCase ? ["WHEN", "THEN", "ELSE"] : [","]).includes(token.key)) parts.push({ after: token.key, tokens: [] });
    else parts.at(-1)?.tokens.push(token);
  }
  return parts
    .filter(({ after }, at) =>
      isCase ? after === "THEN" || after === "ELSE" : at % 2 === 1 || at === parts.length - 1,
    )
    .map((part) => part.tokens);
}

const isPlainText = ([only, second]: Token[]): boolean =>
  second === undefined && (only?.kind === "string" || only?.key === "NULL");

/** Whether so many tokens are a whole item of a SELECT, GROUP BY or ORDER BY, and so no operand of anything. */
function isWholeItem({ tokens }: Group, at: number, length: number): boolean {
  const clause = tokens.slice(0, at).findLast(({ key }) => ["SELECT", "BY", "FROM", "VALUES"].includes(key))?.key;
  const [before, after] = [tokens[at - 1]?.key, tokens[at + length]];
  const isListed = (clause === "SELECT" || clause === "BY") && (before === clause || before === ",");
  return isListed && (after === undefined || after.key === "," || (isName(after) && !OPERATOR_WORDS.has(after.key)));
}

/** Spark makes a date of a string wherever it meets one, and types are not known here. So these are the safe places. */
function staysText(token: Token, group: Group): boolean {
  const { name, tokens, outer } = group;
  const at = tokens.indexOf(token);
  const isPattern = TEXT_MATCHES.has(tokens[at - 1]?.key ?? "") && tokens[at + 1]?.key !== "::";
  if (isPattern || TEXT_MATCHES.has(name.slice(0, -1)) || isWholeItem(group, at, 1)) return true;
  const branches = branchesOf(group);
  const isLabel = branches.some(([first]) => first === token) && branches.every(isPlainText);
  // Outside, it shows as CASE END or as IF ( ).
  return isLabel && outer !== undefined && isWholeItem(outer.group, outer.at, name === "CASE" ? 2 : 3);
}

/** Whether a typed literal, a cast or a function makes a timestamp of the string at this index. */
function isTimestamp(tokens: readonly Token[], index: number, group: Group): boolean {
  const keyAt = (offset: number): string => tokens[index + offset]?.key ?? "";
  if (TIMESTAMP_TYPES.has(keyAt(-1))) return true;
  const isCast = keyAt(1) === "::" || (keyAt(1) === "AS" && ["CAST(", "TRY_CAST("].includes(group.name));
  if (isCast) return TIMESTAMP_TYPES.has(keyAt(2));
  return keyAt(-1) === "(" && keyAt(1) === ")" && TIMESTAMP_TYPES.has(keyAt(-2).replace(/^(?:TRY_)?TO_/, ""));
}

/** Throws at a string such as 'today' that may be used as a date, since Spark would read the real clock for it. */
export function refuseLiveTimes(tokens: readonly Token[]): void {
  const groups = groupsOf(tokens);
  for (const [index, token] of tokens.entries()) {
    const group = groups[index];
    if (token.kind !== "string" || group === undefined) continue;
    const text = stringOf(token);
    const isDay = RELATIVE_DAY.test(text) || RELATIVE_DAY.test(text.replace(SHORT_ZONE, ""));
    if (isDay ? staysText(token, group) : !(TIME_ALONE.test(text) && isTimestamp(tokens, index, group))) continue;
    const otherwise = isDay ? ". To match it as text, use LIKE" : "";
    throw new SqlError(
      `The current time is fixed, but Spark reads ${token.text} as a date by the real clock: use current_date() or current_timestamp()${otherwise}`,
      token,
    );
  }
}
