import { randomInt } from "node:crypto";
import type { EngineSession, QueryResult } from "../../engine/engine.js";
import { NeedsSpark, SparkError } from "../../errors.js";
import { PRIVATE_PREFIX } from "../../sql/names.js";
import { holdsType, isFloating, isNested } from "../../types/data-types.js";
import type { Zone } from "../../types/zone.js";
import { groupable } from "../checks/groupable.js";
import { isWhole } from "../snapshot.js";
import { compareResults, type Disagreement } from "./disagreement.js";

/** One of two results that are too big to hold whole. */
export interface BigResult {
  readonly engine: Pick<EngineSession, "run" | "load">;
  readonly query: string;
}

interface Options {
  readonly zone: Zone;
  readonly signal?: AbortSignal;
  /** How many values of each result are meant to be in Node at once. */
  readonly sliceValues?: number;
}

/** How many times its share a lopsided slice may hold. */
const SLACK = 5;

const heldName = (side: number): string => `${PRIVATE_PREFIX}compared_${side}`;

/**
 * Compares two results, whose columns and counts are known to agree, by the same rules as small ones. Their rows are
 * cut into slices by the values that must be identical. Only the slices whose digests differ are brought into Node.
 * Throws a refusal if the rows cannot be cut small enough.
 */
export async function compareBigResults(
  subject: string,
  { columns, rowCount, arrayOrderUnknown = [] }: QueryResult,
  sides: readonly [embedded: BigResult, spark: BigResult],
  { zone, signal, sliceValues = 600_000 }: Options,
): Promise<Disagreement | undefined> {
  const sliceRows = Math.ceil(sliceValues / Math.max(1, columns.length));
  const ask = (text: (side: number) => string, maxRows = sliceRows * SLACK) =>
    Promise.all(sides.map(({ engine }, side) => engine.run(text(side), { maxRows, signal })));
  const compare = async (title: string, text: (side: number) => string) => {
    const [embedded, spark] = (await ask(text)).map((result) => result && { ...result, columns, arrayOrderUnknown });
    const disagreement = compareResults(title, embedded, spark, { zone });
    if (disagreement !== undefined || embedded === undefined || isWhole(embedded)) return disagreement;
    throw new NeedsSpark(`comparing the two engines on ${embedded.rowCount} rows that only their floats tell apart`);
  };
  if (rowCount <= sliceRows * 2) return compare(subject, (side) => sides[side]?.query ?? "");

  const names = columns.map((_, at) => `c${at}`);
  const values = columns.map(({ type }, at) => groupable(`c${at}`, type));
  const isLoose = columns.map(({ type }, at) => holdsType(type, isFloating) || arrayOrderUnknown.includes(at));
  const count = Math.ceil(rowCount / sliceRows);
  const slice = `pmod(exact, ${count})`;
  const exact = hashOf(values.filter((_, at) => !isLoose[at]));
  // Spark's hash passes over a null, so where the nulls are goes into the digest too.
  const nestedTexts = columns.flatMap(({ type }, at) => (isNested(type) ? `CAST(${values[at]} AS STRING)` : []));
  const rest = hashOf([...values.filter((_, at) => isLoose[at]), ...nestedTexts]);
  const sums = ["true", ...names.map((name) => `${name} IS NULL`)].map((test) => `sum(if(${test}, digest, 0))`);

  for (const [side, { engine, query }] of sides.entries()) {
    // The mark keeps Spark from answering out of another session's cache.
    const marked = `SELECT *, ${exact} AS exact, ${randomInt(2 ** 47)} AS mark FROM (${query}\n) AS t(${names})`;
    await engine.load([heldName(side)], marked);
  }
  await ask((side) => `CACHE TABLE ${heldName(side)}`);
  try {
    const digests = await ask((side) => {
      const hashed = `SELECT *, ${rest} AS rest FROM ${heldName(side)}`;
      return `SELECT ${slice}, count(*), ${sums} FROM (SELECT *, exact ^ rest AS digest FROM (${hashed})) GROUP BY 1`;
    }, count).catch((error) =>
      error instanceof NeedsSpark || error instanceof SparkError ? [] : Promise.reject(error),
    );
    const [left, right] = digests.map((result) => new Map(result?.rows.map((row) => [Number(row[0]), row.join()])));
    for (let index = 0; index < count; index++) {
      if (left && right && left.get(index) === right.get(index)) continue;
      const rowsOf = (side: number) => `SELECT ${names} FROM ${heldName(side)} WHERE ${slice} = ${index}`;
      const disagreement = await compare(`a part of ${subject}`, rowsOf);
      if (disagreement !== undefined) return disagreement;
    }
    return undefined;
  } finally {
    if (!signal?.aborted) await ask((side) => `DROP VIEW ${heldName(side)}`);
  }
}

const hashOf = (values: readonly string[]): string => (values.length === 0 ? "0" : `hash(${values.join(", ")})`);
