import { inspect } from "node:util";
import { embeddedEngine } from "../../src/engine/embedded/embedded-engine.js";
import type { EngineSession, QueryResult } from "../../src/engine/engine.js";
import { sparkEngine } from "../../src/engine/spark/spark-engine.js";
import { NeedsSpark, SparkError } from "../../src/errors.js";
import { stringLiteral } from "../../src/table/literal.js";
import { structOf, typeText } from "../../src/table/types.js";

export const SEED = Number(process.env.FORMATS_SEED ?? 1);
/** Multiplies the number of cases, for a long run. */
export const SCALE = Number(process.env.FORMATS_SCALE ?? 1);

export const show = (value: unknown): string =>
  inspect(value, { depth: null, breakLength: Infinity, compact: true, maxArrayLength: null, maxStringLength: null });

export function tableText({ columns, rows }: QueryResult, ordered: boolean): string {
  const plain = (value: unknown): unknown =>
    value instanceof Uint8Array ? [...value] : Array.isArray(value) ? value.map(plain) : value;
  const lines = rows.map((row) => show(plain(row)));
  return [typeText(structOf(columns)), ...(ordered ? lines : lines.sort())].join("\n");
}

export const optionsSql = (options: Record<string, string>, between = " "): string =>
  Object.entries(options)
    .map((entry) => entry.map(stringLiteral).join(between))
    .join(", ");

/** The text that the work gives, or that of Spark's error. */
export const outcome = (work: () => Promise<string>): Promise<string> =>
  work().catch((error) => (error instanceof SparkError ? `error ${error.condition}` : Promise.reject(error)));

/** A session on each engine, and a tally of how they compare. */
export class Both {
  readonly differences: string[] = [];
  readonly refusals: string[] = [];
  answered = 0;
  readonly embedded: EngineSession;
  readonly spark: EngineSession;

  constructor(embedded: EngineSession, spark: EngineSession) {
    this.embedded = embedded;
    this.spark = spark;
  }

  static async open(zone = "Europe/London"): Promise<Both> {
    const options = { settings: { "spark.sql.session.timeZone": zone } };
    return new Both(await embeddedEngine().open(options), await sparkEngine({}).open(options));
  }

  /** The embedded engine's outcome; undefined if it refuses. */
  ours(work: (session: EngineSession) => Promise<string>): Promise<string | undefined> {
    return outcome(() => work(this.embedded)).catch((error) => {
      if (!(error instanceof NeedsSpark)) throw error;
      this.refusals.push(error.construct);
      return undefined;
    });
  }

  judge(label: string, ours: string, theirs: string): void {
    this.answered++;
    if (ours !== theirs) this.differences.push(`${label}\n embedded: ${ours}\n spark:    ${theirs}`);
  }

  async compare(label: string, work: (session: EngineSession) => Promise<string>): Promise<void> {
    const ours = await this.ours(work);
    if (ours !== undefined) this.judge(label, ours, await outcome(() => work(this.spark)));
  }

  /** Compares the rows of a query, in order if the embedded engine vouches for one. */
  async compareQuery(label: string, statements: readonly string[]): Promise<void> {
    let ordered: boolean | undefined;
    await this.compare(`${label}\n${statements.join(";\n")}`, async (session) => {
      let result: QueryResult | undefined;
      for (const statement of statements) result = await session.run(statement);
      ordered ??= !result?.rowOrderUnknown;
      return result ? tableText(result, ordered) : "";
    });
  }

  /** Compares constant expressions. Spark gets those that have a value in batches. */
  async compareExpressions(expressions: readonly string[]): Promise<void> {
    const values = async (session: EngineSession, batch: readonly string[]): Promise<string[]> => {
      const result = (await session.run(`SELECT ${batch.map((sql) => `${sql} AS v`).join(", ")}`)) as QueryResult;
      const column = (i: number) => ({
        ...result,
        columns: result.columns.slice(i, i + 1),
        rows: [[result.rows[0]?.[i] ?? null]],
      });
      return batch.map((_, i) => tableText(column(i), true));
    };
    const alone = (sql: string) => async (session: EngineSession) => (await values(session, [sql])).join();
    const answered: [string, string][] = [];
    for (const sql of expressions) {
      const ours = await this.ours(alone(sql));
      if (ours?.startsWith("error")) await this.compare(sql, alone(sql));
      else if (ours !== undefined) answered.push([sql, ours]);
    }
    for (let start = 0; start < answered.length; start += 100) {
      const batch = answered.slice(start, start + 100);
      const together = await values(
        this.spark,
        batch.map(([sql]) => sql),
      ).catch(() => undefined);
      for (const [i, [sql, ours]] of batch.entries()) {
        this.judge(sql, ours, together?.[i] ?? (await outcome(() => alone(sql)(this.spark))));
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.embedded.close(), this.spark.close()]);
  }
}
