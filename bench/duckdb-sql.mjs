// Runs SQL on bare DuckDB, in a process of its own, and prints how many rows the last statement gave.
import duckdb from "@duckdb/node-bindings";

const connection = await duckdb.connect(await duckdb.open(":memory:"));
console.log(`${duckdb.row_count(await duckdb.query(connection, process.argv[2]))} rows`);
