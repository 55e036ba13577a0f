import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { assertTable, openSession, sql, table } from "../../src/index.js";
import { project } from "../support/project.js";

async function open(options = {}) {
  const spark = await openSession({ engine: "embedded", ...options });
  onTestFinished(() => spark.close());
  return spark;
}

const sales = table(`
  | id | price |
  | 1  | 5.5   |
  | 2  | 20    |`);

test("assertTable passes, or rejects with the diff", async () => {
  const spark = await open();
  const dear = sql`SELECT * FROM ${sales} WHERE price > ${10} -- a comment`;
  await assertTable(spark, sql`SELECT id FROM ${dear}`, "| id |\n| 2 |", { exactly: true });
  await assertTable(spark, sales, "| price |\n| 5.4 |", { contains: true, within: 0.2 });
  await expect(assertTable(spark, dear, "| id | price |\n| 2 | 21 |")).rejects.toThrow("21.0 → 20.0");
  await expect(assertTable(spark, dear, "| id |\n| 2 |", { exactly: true })).rejects.toThrow("unexpected column");
  await expect(assertTable(spark, dear, "| id |\n| 2 |", { ordered: true })).rejects.toThrow('no option "ordered"');
});

test("values stay values, and come back with nothing lost", async () => {
  const spark = await open();
  const values = { text: "'); -- ${x} :y \\", big: 2n ** 63n - 1n, list: [1, null], nothing: null };
  const { text, big, list, nothing } = values;
  expect(await spark.collect(sql`SELECT ${text} text, ${big} big, ${list} list, ${nothing} nothing`)).toEqual([values]);
  const bound = await spark.sql("SELECT :text text, :big big, :list list, :nothing nothing", values);
  expect(await spark.collect(bound)).toEqual([values]);
});

test("mistakes are named", async () => {
  const spark = await open();
  await expect(spark.collect(sql`SELECT '${"x"}'`)).rejects.toThrow("inside quotes");
  await expect(spark.collect(sql`SELECT 1; SELECT 2`)).rejects.toThrow("exactly one query");
  await expect(spark.collect(sql`SELECT ${undefined}`)).rejects.toThrow("value 1");
  await expect(spark.collect(sql`SELECT 1 a, 2 a`)).rejects.toThrow("two columns are named a");
  await expect(spark.collect(await spark.sql("CREATE TEMP VIEW v AS SELECT 1"))).rejects.toThrow("no query");
  await expect(spark.sql("SELECT 1 / n FROM VALUES (0) t(n)")).rejects.toThrow("DIVIDE_BY_ZERO");
  await spark.close();
  await expect(spark.sql("SELECT 1")).rejects.toThrow("closed");
});

test("a view can be replaced by a frame that reads it, and sessions share nothing", async () => {
  const [spark, other] = [await open(), await open()];
  await spark.createView("sales", sales);
  await spark.createView("sales", sql`SELECT id + 10 AS id FROM ${spark.table("sales")}`);
  await assertTable(spark, spark.table("sales"), "| id |\n| 11 |\n| 12 |");
  await expect(other.collect(other.table("sales"))).rejects.toThrow("TABLE_OR_VIEW_NOT_FOUND");
});

test("files are written and read with Spark's options", async () => {
  const [spark, path] = [await open(), join(project().folder, "it's here")];
  await spark.write(sales, "csv", path, { header: true, sep: ";" });
  await expect(spark.write(sales, "csv", path)).rejects.toThrow("PATH_ALREADY_EXISTS");
  const read = spark.read("csv", path, { schema: "id bigint, price decimal(4,1)", header: true, sep: ";" });
  await assertTable(spark, read, "| id: bigint | price |\n| 1 | 5.5 |\n| 2 | 20 |");
});
