import type { Nullability, QueryResult } from "../../src/engine/engine.js";
import { type DataType, isFloating, structOf, typeText, VOID } from "../../src/types/data-types.js";
import { sqlLiteral } from "../../src/types/literal.js";
import type { Row, Value } from "../../src/types/values.js";
import type { Case } from "./case.js";
import type { Outcome } from "./outcome.js";

export interface Mismatch {
  readonly kind: "crash" | "refused example" | "error" | "message" | "type" | "value" | "name" | "nullability";
  readonly embedded: string;
  readonly spark: string;
}

/** Pairs each item with an equal one, in any order. */
function sameBag<T>(a: readonly T[], b: readonly T[], same: (x: T, y: T) => boolean): boolean {
  const left = [...b];
  for (const item of a) {
    const at = left.findIndex((other) => same(item, other));
    if (at < 0) return false;
    left.splice(at, 1);
  }
  return left.length === 0;
}

const sameList = <T>(a: readonly T[], b: readonly T[], same: (x: T, y: T, i: number) => boolean): boolean =>
  a.length === b.length && a.every((item, i) => same(item, b[i] as T, i));

function sameValue(a: Value, b: Value, type: DataType, anyOrder: boolean): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a === "number" && typeof b === "number" && isFloating(type)) {
    const tolerance = type.kind === "float" ? 1e-6 : 1e-12;
    return Number.isFinite(a - b) && Math.abs(a - b) <= tolerance * Math.max(Math.abs(a), Math.abs(b));
  }
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  if (!Array.isArray(a) || !Array.isArray(b)) return false;
  if (type.kind === "array") {
    return (anyOrder ? sameBag : sameList)<Value>(a, b, (x, y) => sameValue(x, y, type.element, anyOrder));
  }
  if (type.kind === "map") {
    const entry = structOf([type.key, type.value].map((part) => ({ name: "", type: part })));
    return (anyOrder ? sameBag : sameList)<Value>(a, b, (x, y) => sameValue(x, y, entry, anyOrder));
  }
  const fields = type.kind === "struct" ? type.fields : [];
  return sameList<Value>(a, b, (x, y, i) => sameValue(x, y, fields[i]?.type ?? VOID, anyOrder));
}

function sameRows(one: Case, ours: QueryResult, theirs: QueryResult): boolean {
  const sameRow = (a: Row, b: Row): boolean =>
    ours.columns.every(({ type }, i) =>
      sameValue(a[i] ?? null, b[i] ?? null, type, ours.arrayOrderUnknown?.includes(i) ?? false),
    );
  return (one.anyOrder || ours.rowOrderUnknown ? sameBag : sameList)(ours.rows, theirs.rows, sameRow);
}

function valueText(value: Value, type: DataType): string {
  try {
    return value === null ? "NULL" : sqlLiteral(value, type);
  } catch {
    return `${String(value)} (no ${typeText(type)})`;
  }
}

function describe(outcome: Outcome): string {
  if (outcome.kind === "refusal") return outcome.construct;
  if (outcome.kind !== "rows") return outcome.message.trim().split("\n")[0] ?? "";
  const { columns, rows } = outcome.result;
  const rowText = (row: Row): string => columns.map(({ type }, i) => valueText(row[i] ?? null, type)).join(", ");
  return rows.map(rowText).join(" | ") || "no rows";
}

/** `?` for what may be null and `!` for what may not, with a nested type's parts in brackets: `!,?(!)`. `~` is unknown. */
export const nullabilityText = (all: readonly Nullability[] = []): string =>
  all
    .map(
      ({ nullable, parts }) =>
        (nullable === undefined ? "~" : nullable ? "?" : "!") + (parts.length ? `(${nullabilityText(parts)})` : ""),
    )
    .join();

const agreesWhereKnown = (ours: readonly Nullability[], theirs: readonly Nullability[]): boolean =>
  ours.every(({ nullable, parts }, i) => {
    const other = theirs[i];
    return other && (nullable ?? other.nullable) === other.nullable && agreesWhereKnown(parts, other.parts);
  });

/** An error in a broadcast reaches the client wrapped in another, with its condition only in the message. */
export const conditionOf = ({ condition, message }: Extract<Outcome, { kind: "error" }>): string | undefined =>
  condition ??
  /^(?:java\.util\.concurrent\.|org\.apache\.spark\.|Exception thrown in awaitResult)[\w.:\s]*\[([A-Z_.]+)\]/.exec(
    message,
  )?.[1];

/** A mismatch that is plain without asking Spark. */
export function judgeAlone(one: Case, embedded: Outcome): Mismatch | undefined {
  if (embedded.kind === "crash") return { kind: "crash", embedded: embedded.message, spark: "not asked" };
  if (embedded.kind !== "refusal" || !one.mustAnswer) return undefined;
  return { kind: "refused example", embedded: embedded.construct, spark: "not asked" };
}

export function judge(one: Case, embedded: Outcome, spark: Outcome): Mismatch | undefined {
  const whole = (kind: Mismatch["kind"]): Mismatch => ({ kind, embedded: describe(embedded), spark: describe(spark) });
  if (embedded.kind === "error" && spark.kind === "error" && embedded.condition === conditionOf(spark)) {
    const missing = embedded.verbatim.find((text) => !spark.message.includes(text));
    return missing === undefined ? undefined : { ...whole("message"), embedded: missing };
  }
  if (embedded.kind !== "rows" || spark.kind !== "rows") return whole("error");
  const [ours, theirs] = [embedded.result, spark.result];
  const differ = (kind: Mismatch["kind"], text: (result: QueryResult) => string): Mismatch | undefined =>
    text(ours) === text(theirs) ? undefined : { kind, embedded: text(ours), spark: text(theirs) };
  return (
    differ("type", ({ columns }) => columns.map(({ type }) => typeText(type)).join(", ")) ??
    (one.typesOnly || sameRows(one, ours, theirs) ? undefined : whole("value")) ??
    differ("name", ({ columns }) => columns.map(({ name }) => name).join(", ")) ??
    (ours.nullability && theirs.nullability && !agreesWhereKnown(ours.nullability, theirs.nullability)
      ? differ("nullability", (result) => nullabilityText(result.nullability))
      : undefined)
  );
}
