import { expect, test } from "vitest";
import { openSession } from "./open-session.js";
import { sql } from "./sql-tag.js";

test("an argument that should be text says so", async () => {
  const spark = await openSession({ engine: "embedded" });
  await expect(spark.sql(sql`SELECT 1`)).rejects.toThrow("the first argument of sql must be a string, not a DataFrame");
  await expect(spark.write(sql`SELECT 1`, "out")).rejects.toThrow("the path to write must be a string");
  expect(() => spark.read("orders.csv")).toThrow("the path to read must be a string");
  await spark.close();
});
