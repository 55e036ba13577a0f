import { SparkinError } from "../../errors.js";
import type { Wire } from "../../protocol/messages.js";
import { clockAliases, clockEdits, hidesClock } from "../../sql/clock.js";
import { applyEdits } from "../../sql/edits.js";
import { refuseLiveTimes } from "../../sql/live-time.js";
import { isSetting } from "../../sql/split.js";
import { tokenize } from "../../sql/tokens.js";
import { stringLiteral } from "../../types/literal.js";
import { NAMED_ITEMS } from "../rewriter.js";
import { argumentsOf, boundText } from "../sql-arguments.js";

const CLOCKS = new Set(
  "now current_timestamp current_date curdate localtimestamp unix_timestamp current_time".split(" "),
);
const MAY_BE_LIVE_TIME = /^\s*(now|today|tomorrow|yesterday|T?\d{1,2}:)/i;

const mayBeLiveTime = ({ literal }: Wire.Expression = {}): boolean => MAY_BE_LIVE_TIME.test(literal?.string ?? "");

export function textAt(now: bigint, text: string): string {
  const tokens = tokenize(text);
  if (isSetting(tokens)) return text;
  refuseLiveTimes(tokens);
  const edits = clockEdits(tokens, { instantMicros: now }, clockAliases(tokens));
  return applyEdits(text, { start: 0, end: text.length }, edits).text;
}

/** An argument of `spark.sql` may say 'today' as well as its text may. */
export function refuseLiveArguments(sql: Wire.SQL): void {
  const { named, positional } = argumentsOf(sql);
  if ([...named.map(([, value]) => value), ...positional].some(mayBeLiveTime))
    refuseLiveTimes(tokenize(boundText(sql)));
}

function expressionTextAt(now: bigint, text: string, isNamed: boolean): string {
  const start = isNamed ? "SELECT " : "SELECT 1 WHERE ";
  return textAt(now, start + text).slice(start.length);
}

/** The expression with the fixed time in place of the clock. It is judged as the SQL that would say the same. */
export function expressionAt(now: bigint, expression: Wire.Expression, holder: string): Wire.Expression {
  const { common, expressionString, cast, unresolvedAttribute: column } = expression;
  const call = expression.unresolvedFunction ?? expression.callFunction;
  const name = call?.functionName?.toLowerCase() ?? "";
  const operands = call?.arguments ?? [];
  const isClock = CLOCKS.has(name) && (operands.length === 0 || name === "current_time");
  const text = isClock
    ? `${name}(${operands.map(({ literal }) => literal?.integer ?? "x").join(", ")})`
    : expressionString?.expression;
  if (text !== undefined) {
    const fixed = expressionTextAt(now, text, NAMED_ITEMS.has(holder));
    return fixed === text ? expression : { ...(common && { common }), expressionString: { expression: fixed } };
  }
  if (operands.some(mayBeLiveTime)) {
    const texts = operands.map(({ literal }) => (literal?.string ? stringLiteral(literal.string) : "x"));
    const written = /^\w+$/.test(name) ? `${name}(${texts.join(", ")})` : texts.join(` ${name} `);
    expressionTextAt(now, written, holder !== "arguments");
  } else if (cast && mayBeLiveTime(cast.expr)) {
    const type = cast.typeStr ?? Object.keys(cast.type ?? {})[0];
    expressionTextAt(now, `CAST(${stringLiteral(cast.expr?.literal?.string ?? "")} AS ${type})`, false);
  } else if (column?.unparsedIdentifier && column.planId === undefined && hidesClock(column.unparsedIdentifier)) {
    const written = column.unparsedIdentifier;
    throw new SparkinError(
      `The current time is fixed, but "${written}" may be a column or the real clock: write ${written.toLowerCase()}() for the time, or frame["${written}"] for the column`,
    );
  }
  return expression;
}
