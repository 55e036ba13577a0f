import { afterAll, beforeAll, expect, it } from "vitest";
import { typeText } from "../../../../types/data-types.js";
import type { EngineSession } from "../../../engine.js";
import { embeddedEngine } from "../../embedded-engine.js";

let session: EngineSession;
beforeAll(async () => {
  session = await embeddedEngine().open();
});
afterAll(() => session.close());

const ROW = "FROM VALUES (0, 2147483647) AS t(zero, top)";

it.each([
  ["2.0 / 3", "decimal(7,6)", 666667n],
  ["1.5 * 2", "decimal(4,1)", 30n],
  ["1.5 * CAST(2 AS INT)", "decimal(13,1)", 30n],
  ["'7' + 2", "bigint", 9n],
  ["pmod(-7, 3)", "int", 2],
  ["round(1.005D, 2)", "double", 1.01],
  ["zero <> 0 AND 1 / zero > 1", "boolean", false],
  ["try_add(top, 1)", "int", null],
  ["hash(1)", "int", -559580957],
  ["xxhash64(1)", "bigint", -6698625589789238999n],
])("%s is the %s that Spark gives", async (expression, type, value) => {
  const { columns, rows } = await session.run(`SELECT ${expression} AS answer ${ROW}`);
  expect([typeText(columns[0].type), rows]).toEqual([type, [[value]]]);
});

it.each([
  ["top + 1", "ARITHMETIC_OVERFLOW"],
  ["1 % zero", "REMAINDER_BY_ZERO"],
  ["'1' + NULL", "DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE"],
])("%s fails with %s", async (expression, condition) => {
  await expect(session.run(`SELECT ${expression} AS answer ${ROW}`)).rejects.toMatchObject({ condition });
});

it.each([
  "1 + top + zero",
  "zero * 100000 * 100000",
  "1 / zero > 1 AND false",
  "zero <> 0 AND 1 / zero > 1, zero <> 0 AND 1 / zero < 5",
  "zero <> 0 AND nullif(1 / zero, 1) > 1",
  "-CAST('99999999999999999999999999999999999999' AS DECIMAL(38,0))",
])("%s is refused, since its outcome depends on how Spark runs it", async (list) => {
  await expect(session.run(`SELECT ${list} ${ROW}`)).rejects.toThrow(/needs Spark/);
});

it("refuses BETWEENs nested so deep that their SQL would multiply", async () => {
  const nested = (depth) =>
    `SELECT ${"(".repeat(depth)}(zero = 0)${" BETWEEN false AND true)".repeat(depth)} AS b ${ROW}`;
  expect((await session.run(nested(3))).rows).toEqual([[true]]);
  await expect(session.run(nested(20))).rejects.toThrow(/needs Spark/);
});
