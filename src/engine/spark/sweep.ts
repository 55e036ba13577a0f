import { sqlName } from "../../sql/names.js";
import { SCRATCH_PREFIX } from "./names/catalog.js";
import type { Sender } from "./sender.js";

/** Empties the local Spark of what was made outside any scratch schema, by a client or script that sparkin cannot see into. */
export async function sweep(sender: Sender): Promise<void> {
  // What a job cached would answer a later run's query of the same files, however they had changed.
  await sender.rows("CLEAR CACHE");
  for (const [schema] of await sender.rows("SHOW SCHEMAS IN spark_catalog")) {
    if (schema === "default" || String(schema).startsWith(SCRATCH_PREFIX)) continue;
    const name = sqlName(["spark_catalog", String(schema)]);
    // Dropping a schema deletes its folder, which must not be one of the user's.
    const details = await sender.rows(`DESCRIBE SCHEMA ${name}`);
    const isManaged = details.some(([, value]) => String(value).endsWith(`/work/spark-warehouse/${String(schema)}.db`));
    if (isManaged) await sender.rows(`DROP SCHEMA IF EXISTS ${name} CASCADE`);
  }
  for (const place of ["default", "global_temp"]) {
    for (const [schema, table] of await sender.rows(`SHOW TABLES IN ${place}`)) {
      const name = sqlName([place, String(table)]);
      if (schema === place && !(await sender.succeeds(`DROP TABLE ${name}`)))
        await sender.succeeds(`DROP VIEW ${name}`);
    }
  }
}
