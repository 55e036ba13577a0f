import type { Statement } from "./ast.js";
import { stringOf, type Token } from "./tokens.js";

const KEY_AND_VALUE = /^[ \t\r\n]+([\w\\.:]+)[ \t\r\n]*=([^;`]*);*[ \t\r\n]*$/;

/** Spark's SetCommand drops this one prefix. `SET hiveconf:x` keeps its own, so nothing can read that variable. */
export const variableName = (key: string): string => key.replace(/^hivevar:(?=.)/, "");

/** Reads SET, whose value is plain text and not tokens. Its rarer forms give undefined. */
export function parseSetting(text: string, tokens: readonly Token[]): Statement | undefined {
  const [set, second, third, ...rest] = tokens.slice(0, tokens.findLastIndex(({ key }) => key !== ";") + 1);
  if (set?.key !== "SET" || second?.key === "ROLE") return undefined;
  const span = { start: set.start, end: tokens.at(-1)?.end ?? set.end };
  const [zone] = rest;
  if (second?.key === "TIME" && third?.key === "ZONE" && zone?.kind === "string" && rest.length === 1) {
    return { kind: "set", ...span, key: "spark.sql.session.timeZone", value: stringOf(zone) };
  }
  const [, key, value] = KEY_AND_VALUE.exec(text.slice(set.end)) ?? [];
  if (key === undefined || value === undefined) return undefined;
  return { kind: "set", ...span, key: variableName(key), value: value.trim() };
}
