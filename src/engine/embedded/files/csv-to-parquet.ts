import { type DataType, type Field, typeText } from "../../../types/data-types.js";
import { Database } from "../duckdb/database.js";
import { textLiteral } from "../duckdb/literals.js";

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Each time in the file is in UTC. */
const asSparkHasIt = (column: string, { kind }: DataType): string =>
  kind === "timestamp" ? `make_timestamptz(epoch_us(${column}))` : column;

/** Has DuckDB's own reader convert a CSV file. Only for one whose every field is known to mean to it what it should. */
export async function csvToParquet(from: string, to: string, columns: readonly Field[], nulls: readonly string[]) {
  const types = columns.map(({ type }, at) => `c${at}: '${typeText(type)}'`);
  const items = columns.map(({ name, type }, at) => `${asSparkHasIt(`c${at}`, type)} AS ${quoted(name)}`);
  const options = `auto_detect = false, header = true, delim = ',', quote = '"', escape = '"', hive_partitioning = false,
    allow_quoted_nulls = false, nullstr = [${nulls.map(textLiteral).join(", ")}], columns = {${types.join(", ")}}`;
  const database = new Database();
  try {
    await (await database.connection()).useAllCores();
    const rows = `SELECT ${items.join(", ")} FROM read_csv(${textLiteral(from)}, ${options})`;
    await database.execute(`COPY (${rows}) TO ${textLiteral(to)} (FORMAT parquet, COMPRESSION uncompressed)`);
  } finally {
    database.close();
  }
}
