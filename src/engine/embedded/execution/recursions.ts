import { BIGINT, isNested } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import type { Database } from "../duckdb/database.js";
import { columnName } from "../emit/expression-sql.js";
import { refuse, uncertain } from "../expressions/failures.js";
import type { Plan, Recursion } from "../plan/plan.js";
import { countUses } from "../plan/properties.js";

// Past these Spark fails, unless a LIMIT has stopped it.
const MAX_LEVELS = 100;
const MAX_ROWS = 1_000_000;

const holdsNull = (value: Value): boolean =>
  Array.isArray(value) && value.some((part) => part === null || holdsNull(part));

/** Works out the rows of recursive common tables. */
export class Recursions {
  constructor(
    private readonly database: Database,
    private readonly hold: (plan: Plan) => Promise<string>,
  ) {}

  /** Does the work while the rows of the plan's recursions are to be had. */
  async during<T>(plan: Plan, work: () => Promise<T>): Promise<T> {
    const begun: Recursion[] = [];
    try {
      for (const node of countUses(plan).keys()) {
        if (node.kind !== "native" || !node.recursion || node.recursion.levels.length > 0) continue;
        begun.push(node.recursion);
        await this.unroll(node.recursion).catch((error: unknown) => {
          // Spark computes only the columns and the levels that the query needs.
          throw uncertain(error);
        });
      }
      return await work();
    } finally {
      const tables = begun.flatMap(({ levels }) => levels.splice(0));
      if (tables.length > 0) await this.database.execute(tables.map((table) => `DROP TABLE ${table};`).join(""));
    }
  }

  private async unroll({ first, next, levels }: Recursion): Promise<void> {
    for (let [plan, total] = [first, 0]; ; plan = next) {
      const table = await this.hold(plan);
      levels.push(table);
      const count = Number((await this.database.read(`SELECT count(*) FROM ${table}`, [BIGINT]))[0]?.[0]);
      if (count === 0) return;
      if (plan === next) await this.checkNestedNulls(plan, table);
      total += count;
      if (levels.length > MAX_LEVELS || total >= MAX_ROWS)
        refuse(`a recursion past Spark's limits of ${MAX_LEVELS} levels and a million rows`);
    }
  }

  /** Spark takes the first level's word for it that an array or the like holds no null. */
  private async checkNestedNulls({ output }: Plan, table: string): Promise<void> {
    const nested = output.filter(({ type }) => isNested(type));
    if (nested.length === 0) return;
    const sql = `SELECT ${nested.map(columnName).join()} FROM ${table}`;
    const rows = await this.database.read(
      sql,
      nested.map(({ type }) => type),
    );
    if (rows.some((row) => row.some(holdsNull))) refuse("a null inside an array, map or struct of a recursion");
  }
}
