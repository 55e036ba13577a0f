import type { Nullability } from "../../src/engine/engine.js";
import type { DataType } from "../../src/types/data-types.js";
import type { Row } from "../../src/types/values.js";
import { conditionOf, judge, nullabilityText } from "./judge.js";
import type { Tried } from "./oracle.js";
import type { Outcome } from "./outcome.js";

/** One of Spark's outcomes, short and the same on every machine. */
export type RecordedOutcome =
  | { readonly columns: [name: string, type: unknown][]; readonly nulls?: string; readonly rows: readonly Row[] }
  | { readonly error: string | null; readonly message: string };

/** A type with no parameters is written as its name. */
const shortType = (type: DataType): unknown => JSON.parse(JSON.stringify(type).replace(/\{"kind":("\w+")\}/g, "$1"));
const fullType = (type: unknown): DataType =>
  JSON.parse(JSON.stringify({ type }).replace(/("(?:type|element|key|value)":)("\w+")/g, '$1{"kind":$2}')).type;

function parseNullability(text: string): Nullability[] {
  let at = 0;
  const list = (): Nullability[] => {
    const all: Nullability[] = [];
    while (at < text.length && text[at] !== ")") {
      const nullable = text[at++] === "?";
      all.push({ nullable, parts: text[at] === "(" && ++at ? list() : [] });
      if (text[at] === ",") at++;
    }
    at++;
    return all;
  };
  return list();
}

/** The message without the plan and the SQL that follow it, or the numbers and paths of one run. */
const steadyMessage = (message: string): string =>
  message
    .replace(/\s*(SQLSTATE: |\n== SQL|;\n|\n\s*at |\nJVM stacktrace)[\s\S]*/, "")
    .replace(/#\d+/g, "#")
    .replace(/file:\/\S+/g, "file:…")
    .replace(/sparkin_\w+/g, "sparkin_…");

export function toRecorded(outcome: Outcome, typesOnly = false): RecordedOutcome {
  if (outcome.kind === "error") return { error: conditionOf(outcome) ?? null, message: steadyMessage(outcome.message) };
  if (outcome.kind !== "rows") throw new Error(`Spark gave no answer: ${JSON.stringify(outcome)}`);
  const { columns, nullability, rows } = outcome.result;
  return {
    columns: columns.map(({ name, type }) => [name, shortType(type)]),
    ...(nullability && { nulls: nullabilityText(nullability) }),
    rows: typesOnly ? [] : rows,
  };
}

export function fromRecorded(recorded: RecordedOutcome): Outcome {
  if ("error" in recorded) {
    return { kind: "error", condition: recorded.error ?? undefined, message: recorded.message, verbatim: [] };
  }
  const { nulls, rows } = recorded;
  const columns = recorded.columns.map(([name, type]) => ({ name, type: fullType(type) }));
  const nullability = nulls !== undefined && { nullability: parseNullability(nulls) };
  return { kind: "rows", result: { columns, rows, rowCount: rows.length, ...nullability } };
}

/** Whether Spark gave the same outcome twice, but for the choices that the embedded engine knows to be open. */
export function sameOutcome(
  recorded: RecordedOutcome,
  fresh: RecordedOutcome,
  { case: one, embedded }: Tried,
): boolean {
  const [before, now] = [fromRecorded(recorded), fromRecorded(fresh)];
  // Which row is the first to fail is Spark's choice, and the message shows it.
  if (before.kind !== "rows" || now.kind !== "rows") {
    const verbatim = embedded.kind === "error" ? embedded.verbatim : [];
    const holds = (outcome: RecordedOutcome): string =>
      "error" in outcome ? [outcome.error, ...verbatim.map((text) => outcome.message.includes(text))].join() : "rows";
    return holds(recorded) === holds(fresh);
  }
  const { rowOrderUnknown = true, arrayOrderUnknown = [] } =
    embedded.kind === "rows" ? { rowOrderUnknown: false, ...embedded.result } : {};
  const result = { ...now.result, rowOrderUnknown, arrayOrderUnknown };
  return !judge(one, { kind: "rows", result }, before);
}
