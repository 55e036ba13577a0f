import { readText } from "../table/cell.js";
import { foldName, type Heading, located } from "../table/heading.js";
import { inferType } from "../table/infer.js";
import type { Connection } from "./connection.js";
import type { DataFrame } from "./data-frame.js";
import { filesFrame } from "./read-files.js";
import { isWhole, keep } from "./snapshot.js";

/**
 * CSV files with a header, for a check. They hold no types, so a column takes the one that the check states, or else
 * is typed as a given table's is: Spark's own inference would read 007 as 7. Only past the row limit is that left to Spark.
 */
export async function readCsvOutput(
  connection: Connection,
  path: string,
  stated: readonly Heading[],
): Promise<DataFrame> {
  const query = await filesFrame("csv", path, { header: true }).toQuery(connection);
  const texts = await connection.rows(query);
  if (!isWhole(texts)) return filesFrame("csv", path, { header: true, inferSchema: true });
  const zone = await connection.zone();
  const columns = texts.columns.map(({ name }, index) => ({
    name,
    type:
      stated.find((heading) => foldName(heading.name) === foldName(name))?.type ??
      inferType(texts.rows.flatMap((row) => (row[index] === null ? [] : [String(row[index])]))),
  }));
  const rows = texts.rows.map((row) =>
    columns.map(({ name, type }, index) =>
      row[index] === null
        ? null
        : located(
            () => `the CSV column "${name}"`,
            () => readText(String(row[index]), type, { zone }),
          ),
    ),
  );
  return keep(connection, query, { ...texts, columns, rows });
}
