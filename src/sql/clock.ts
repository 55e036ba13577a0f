import { SqlError } from "../errors.js";
import type { Edit } from "./edits.js";
import { expectsOperand } from "./operands.js";
import { isName, nameOf, type Token } from "./tokens.js";

export interface FixedClock {
  readonly instantMicros: bigint;
}

interface Reading {
  readonly sql: string;
  /** What Spark calls the column when it has no alias. */
  readonly columnName: string;
}

const BARE_FORMS = new Set(["current_timestamp", "current_date", "current_time"]);
const STARTS_ITEM = new Set(["SELECT", "DISTINCT", "ALL", "*/", ",", "("]);
const ENDS_SELECT_LIST = new Set(
  "FROM WHERE GROUP HAVING ORDER SORT CLUSTER DISTRIBUTE LIMIT UNION INTERSECT EXCEPT MINUS LATERAL |> ;".split(" "),
);

/** Spark takes such a name for a column where there is one, and for the clock where there is none. */
export const hidesClock = (columnName: string): boolean => BARE_FORMS.has(columnName.toLowerCase());

function instantText(micros: bigint): string {
  const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
  const seconds = new Date(Number((micros - fraction) / 1000n)).toISOString().slice(0, -5);
  return `${seconds}.${String(fraction).padStart(6, "0")}`;
}

/** Each form is a constant made from the instant, so it follows the session's time zone as the real function does. */
function readingOf(name: string, digits: string | undefined, clock: FixedClock): Reading | undefined {
  const instant = `CAST('${instantText(clock.instantMicros)}Z' AS TIMESTAMP_LTZ)`;
  if (name === "current_time") {
    const precision = Number(digits ?? 6);
    const pattern = precision > 0 ? `HH:mm:ss.${"S".repeat(precision)}` : "HH:mm:ss";
    return {
      sql: `CAST(date_format(${instant}, '${pattern}') AS TIME(${precision}))`,
      columnName: `current_time(${precision})`,
    };
  }
  if (digits !== undefined) return undefined;
  switch (name) {
    case "now":
    case "current_timestamp":
      return { sql: instant, columnName: `${name}()` };
    case "curdate":
    case "current_date":
      return { sql: `CAST(${instant} AS DATE)`, columnName: "current_date()" };
    case "localtimestamp":
      return { sql: `CAST(${instant} AS TIMESTAMP_NTZ)`, columnName: "localtimestamp()" };
    case "unix_timestamp":
      return {
        sql: `unix_timestamp(${instant})`,
        columnName: "unix_timestamp(current_timestamp(), yyyy-MM-dd HH:mm:ss)",
      };
    default:
      return undefined;
  }
}

/** As in t.order, AS limit, IS DISTINCT FROM and * EXCEPT. */
const isInsideItem = (key: string, previous: string | undefined): boolean =>
  previous === "." || previous === "AS" || previous === "DISTINCT" || (previous === "*" && key === "EXCEPT");

type List = "select" | "struct" | undefined;

/** For each token, the list of named items in which it directly stands. */
function enclosingLists(tokens: readonly Token[]): List[] {
  const levels: List[] = [undefined];
  return tokens.map(({ key }, index) => {
    const list = levels.at(-1);
    const previous = tokens[index - 1]?.key;
    if (key === "(" || key === "[") levels.push(previous === "STRUCT" ? "struct" : undefined);
    else if (key === ")" || key === "]") levels.pop();
    else if (key === "SELECT") levels[levels.length - 1] = "select";
    else if (ENDS_SELECT_LIST.has(key) && !isInsideItem(key, previous)) levels[levels.length - 1] = undefined;
    return list;
  });
}

/** Where a list's item ends, if it is just these tokens, in any brackets, with no alias. */
function bareItemEnd(tokens: readonly Token[], lists: readonly List[], first: number, last: number) {
  let [from, to] = [first, last];
  while (!lists[from] && tokens[from - 1]?.key === "(" && tokens[to + 1]?.key === ")") [from, to] = [from - 1, to + 1];
  const next = tokens[to + 1]?.key ?? ";";
  const isWhole =
    STARTS_ITEM.has(tokens[from - 1]?.key ?? "") && (next === "," || next === ")" || ENDS_SELECT_LIST.has(next));
  return isWhole ? { list: lists[from], end: tokens[to]?.end ?? 0 } : undefined;
}

/** The bare forms that a script uses as aliases, which then hide the functions. */
export function clockAliases(tokens: readonly Token[]): string[] {
  return tokens
    .filter((token, index) => isName(token) && !expectsOperand(tokens, index) && tokens[index - 1]?.key !== ".")
    .map((token) => nameOf(token).toLowerCase())
    .filter(hidesClock);
}

/** The edits that put the fixed time in place of each function that reads the clock. */
export function clockEdits(tokens: readonly Token[], clock: FixedClock, aliases: readonly string[]): Edit[] {
  const edits: Edit[] = [];
  const lists = enclosingLists(tokens);
  const keyAt = (index: number): string | undefined => tokens[index]?.key;
  for (const [index, token] of tokens.entries()) {
    if (!isName(token) || keyAt(index - 1) === "." || keyAt(index + 1) === ".") continue;
    const name = nameOf(token).toLowerCase();
    const called = keyAt(index + 1) === "(";
    if (!called && !(BARE_FORMS.has(name) && expectsOperand(tokens, index))) continue;
    const argument = called && keyAt(index + 2) !== ")" ? tokens[index + 2]?.text : undefined;
    const last = index + (called ? 2 : 0) + (argument === undefined ? 0 : 1);
    if (argument !== undefined && !(/^[0-6]$/.test(argument) && keyAt(last) === ")")) {
      if (name !== "current_time") continue;
      throw new SqlError(
        "The current time is fixed, so the precision of current_time must be a digit from 0 to 6",
        token,
      );
    }
    const reading = readingOf(name, argument, clock);
    if (reading === undefined) continue;
    const namesItself = keyAt(index + 1) === "AS" && tokens[index + 2]?.text.toLowerCase() === token.text.toLowerCase();
    if (!called && aliases.includes(name) && !namesItself) {
      throw new SqlError(
        `The current time is fixed, but ${name} is also a column: write ${name}() for the time, or put the table's name before the column`,
        token,
      );
    }
    edits.push({ start: token.start, end: tokens[last]?.end ?? token.end, text: reading.sql });

    const item = bareItemEnd(tokens, lists, index, last);
    // A struct names a field after a bare word, but numbers the field of a call.
    const alias = item?.list === "select" ? reading.columnName : item?.list === "struct" && !called && nameOf(token);
    if (item && alias) edits.push({ start: item.end, end: item.end, text: ` AS \`${alias}\`` });
  }
  return edits;
}
