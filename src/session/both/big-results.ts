import type { QueryResult } from "../../engine/engine.js";
import { NeedsSpark, SparkError } from "../../errors.js";
import { type DataType, holdsType, isFloating, isNested } from "../../table/types.js";
import type { Zone } from "../../table/zone.js";
import { groupable } from "../checks/groupable.js";
import { isWhole } from "../snapshot.js";
import { compareResults, type Disagreement } from "./disagreement.js";

/** One of two results that are too big to hold whole. */
export interface BigResult {
  readonly query: string;
  readonly run: (query: string, maxRows: number) => Promise<QueryResult | undefined>;
}

/** How many values of each result are meant to be in Node at once, and how many times that a lopsided slice may hold. */
const SLICE_VALUES = 600_000;
const SLACK = 5;

/**
 * Compares two results, whose columns and counts are known to agree, by the same rules as small ones. Their rows are
 * cut into slices by the values that must be identical. Only the slices whose digests differ are brought into Node.
 * Throws a refusal if the rows cannot be cut small enough.
 */
export async function compareBigResults(
  subject: string,
  { columns, rowCount, arrayOrderUnknown }: QueryResult,
  sides: readonly [embedded: BigResult, spark: BigResult],
  zone: Zone,
  sliceValues = SLICE_VALUES,
): Promise<Disagreement | undefined> {
  const sliceRows = Math.ceil(sliceValues / Math.max(1, columns.length));
  const names = columns.map((_, at) => `c${at}`).join(", ");
  const keys = columns.flatMap(({ type }, at) =>
    holdsType(type, isFloating) || arrayOrderUnknown?.includes(at) ? [] : groupable(`c${at}`, type),
  );
  const count = keys.length === 0 ? 1 : Math.ceil(rowCount / sliceRows);
  const slice = `pmod(hash(${keys.join(", ")}), ${count})`;
  const ask = async (text: (query: string) => string, maxRows: number) => [
    await sides[0].run(text(sides[0].query), maxRows),
    await sides[1].run(text(sides[1].query), maxRows),
  ];
  const from = (query: string): string => `FROM (${query}\n) AS t(${names})`;

  let slices = [...Array(count).keys()];
  if (rowCount > sliceRows) {
    const digest = `sum(hash(${columns.flatMap(({ type }, at) => digestParts(`c${at}`, type)).join(", ")}))`;
    const digests = await ask(
      (query) => `SELECT ${count === 1 ? "0" : slice} AS slice, count(*), ${digest} ${from(query)} GROUP BY 1`,
      count,
    ).catch((error) => (error instanceof NeedsSpark || error instanceof SparkError ? [] : Promise.reject(error)));
    const [left, right] = digests.map((result) => new Map(result?.rows.map((row) => [Number(row[0]), row.join()])));
    if (left && right) slices = slices.filter((index) => left.get(index) !== right.get(index));
  }
  for (const index of slices) {
    const [embedded, spark] = (
      await ask(
        (query) => (count === 1 ? query : `SELECT * ${from(query)} WHERE ${slice} = ${index}`),
        sliceRows * SLACK,
      )
    ).map((result) => result && { ...result, columns });
    const disagreement = compareResults(count === 1 ? subject : `a part of ${subject}`, embedded, spark, { zone });
    if (disagreement !== undefined) return disagreement;
    if (embedded && !isWhole(embedded))
      throw new NeedsSpark(`comparing the two engines on ${embedded.rowCount} rows that only their floats tell apart`);
  }
  return undefined;
}

/** Spark's hash passes over a null, so where the nulls are is hashed too. */
function digestParts(column: string, type: DataType): string[] {
  const value = groupable(column, type);
  return [value, `${column} IS NULL`, ...(isNested(type) ? [`CAST(${value} AS STRING)`] : [])];
}
