import type { EngineSession } from "../../engine/engine.js";
import { SparkError, SparkinError } from "../../errors.js";
import { sqlName } from "../../sql/names.js";
import type { WrittenTo } from "./written-defaults.js";

/** For each check, how many rows make it false, and then how many make it null. Delta Lake rejects both. */
async function countBreaches(engine: EngineSession, { target, table }: WrittenTo): Promise<number[] | SparkError> {
  const counts = (table.checks ?? []).map(({ sql }) => `count_if(NOT ${sql}), count_if(${sql} IS NULL)`);
  try {
    const result = await engine.run(`SELECT ${counts.join(", ")} FROM ${sqlName(target.parts)}`);
    return (result?.rows[0] ?? []).map(Number);
  } catch (error) {
    if (error instanceof SparkError) return error;
    throw error;
  }
}

/**
 * Makes a write, and fails if more rows break a declared CHECK than did before. A given row may break one, since it
 * leaves out the columns that do not matter. The rows stay written, so the error is not one that `it fails` takes.
 */
export async function withinChecks<T>(engine: EngineSession, written: readonly WrittenTo[], write: () => Promise<T>) {
  const checked = written.filter(({ table }) => table.checks?.length);
  const before = [];
  for (const each of checked) before.push(await countBreaches(engine, each));
  const result = await write();
  for (const [index, each] of checked.entries()) {
    const { name, where, checks = [] } = each.table;
    const table = `"${name.join(".")}" (${where})`;
    const [old, now] = [before[index], await countBreaches(engine, each)];
    if (now instanceof SparkError) throw new SparkinError(`a CHECK of ${table} cannot be worked out: ${now.message}`);
    const at = now.findIndex((count, column) => count > ((Array.isArray(old) && old[column]) || 0));
    if (at < 0) continue;
    throw new SparkinError(
      `Delta Lake would reject this write: it puts a row in ${table} for which CHECK ${checks[at >> 1]?.sql} is ${at % 2 === 0 ? "false" : "null"}`,
    );
  }
  return result;
}
