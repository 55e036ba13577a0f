import { SqlError } from "../errors.js";
import { stringOf, type Token } from "./tokens.js";

const RELATIVE_DAY = /^\s*(?:now|(?:today|tomorrow|yesterday)(?:\s*[+-]\d[\d:]*|\s+(?:UTC|GMT|Z|\w+\/)\S*)?)\s*$/i;
/** Read as a timestamp, a time with no date is on today's date. */
const TIME_ALONE = /^\s*(?:T\d{1,2}(?::|\s*$)|\d{1,2}:\d)/;
const TIMESTAMP_TYPES = new Set(["TIMESTAMP", "TIMESTAMP_LTZ"]);
const DATE_TYPES = new Set([...TIMESTAMP_TYPES, "DATE", "TIMESTAMP_NTZ"]);
const DATE_FUNCTION =
  /^(?:(?:TRY_)?TO_(?:DATE|TIMESTAMP\w*)|DATE(?:_?ADD|_?DIFF|_SUB|_?PART|_TRUNC|_FORMAT)?|TIME(?:STAMP(?:ADD|DIFF)?|DIFF)|(?:FROM|TO)_UTC_TIMESTAMP|CONVERT_TIMEZONE|ADD_MONTHS|MONTHS_BETWEEN|(?:LAST|NEXT)_DAY|TRUNC|EXTRACT|YEAR|QUARTER|MONTH(?:NAME)?|WEEK(?:DAY|OFYEAR)|DAY(?:NAME|OF\w+)?|HOUR|MINUTE|SECOND|UNIX_(?:DATE|SECONDS|MILLIS|MICROS))$/;
const ORDERINGS = new Set(["<", "<=", ">", ">=", "BETWEEN", "+", "-"]);

/** The type that the string at this index is given by a typed literal or a cast. */
function typeGiven(tokens: readonly Token[], index: number, enclosing: string | undefined): string | undefined {
  const keyAt = (offset: number): string => tokens[index + offset]?.key ?? "";
  if (DATE_TYPES.has(keyAt(-1))) return keyAt(-1);
  const isCast = keyAt(1) === "::" || (keyAt(1) === "AS" && (enclosing === "CAST" || enclosing === "TRY_CAST"));
  if (isCast) return keyAt(2);
  if (keyAt(-1) === "(" && keyAt(1) === ")") return keyAt(-2).replace(/^(?:TRY_)?TO_/, "");
  return undefined;
}

function readsClock(tokens: readonly Token[], index: number, text: string, enclosing: string | undefined): boolean {
  const type = typeGiven(tokens, index, enclosing) ?? "";
  if (TIME_ALONE.test(text)) return TIMESTAMP_TYPES.has(type);
  if (!RELATIVE_DAY.test(text)) return false;
  const keyAt = (offset: number): string => tokens[index + offset]?.key ?? "";
  const endsRange = keyAt(-1) === "AND";
  const isOrdered = ORDERINGS.has(keyAt(-1)) || ORDERINGS.has(keyAt(1)) || endsRange;
  return DATE_TYPES.has(type) || DATE_FUNCTION.test(enclosing ?? "") || isOrdered;
}

/** Throws at a string such as 'today' that is used as a date, since Spark would read the real clock for it. */
export function refuseLiveTimes(tokens: readonly Token[]): void {
  const calls: (string | undefined)[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.key === "(") calls.push(tokens[index - 1]?.key);
    else if (token.key === ")") calls.pop();
    else if (token.kind === "string" && readsClock(tokens, index, stringOf(token), calls.at(-1))) {
      throw new SqlError(
        `The current time is fixed, but Spark reads ${token.text} by the real clock: use current_date() or current_timestamp()`,
        token,
      );
    }
  }
}
