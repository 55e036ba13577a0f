import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { EngineSession } from "../../src/engine/engine.js";
import { readGivenTable } from "../../src/table/given.js";
import { arrayOf, type DataType, INT, mapOf, structOf } from "../../src/types/data-types.js";
import { intervalText } from "../../src/types/interval.js";
import { sqlLiteral } from "../../src/types/literal.js";
import { parseDataType } from "../../src/types/parse-type.js";
import type { Table } from "../../src/types/values.js";
import { findZone, UTC } from "../../src/types/zone.js";
import {
  dataTypes,
  intervalTypes,
  nonNullValuesOf,
  pipeText,
  seeded,
  valuesOf,
  written,
} from "../support/arbitraries.js";

const ENGINES = {
  embedded: async () => (await import("../../src/engine/embedded/embedded-engine.js")).embeddedEngine(),
  spark: async () => (await import("../../src/engine/spark/spark-engine.js")).sparkEngine({}),
};

const ZONE = findZone("America/New_York") ?? UTC;

/** Wide tables, so that few trips to the engine try many types. */
function wideTables(types: fc.Arbitrary<DataType>, count: number, numRows: number, values = valuesOf): Table[] {
  const table = fc.array(types, { minLength: 20, maxLength: 20 }).chain((chosen) =>
    fc.array(fc.tuple(...chosen.map(values)), { minLength: numRows, maxLength: numRows }).map((rows) => ({
      columns: chosen.map((type, at) => ({ name: `c${at}`, type })),
      rows,
    })),
  );
  return fc.sample(table, seeded(count));
}

/** Column by column, so that a failure shows one type and not twenty. */
function expectSameCells(actual: Table | undefined, expected: Table): void {
  const column = (table: Table | undefined, at: number) =>
    table && pipeText({ columns: [table.columns[at]], rows: table.rows.map((row) => [row[at]]) }, ZONE);
  for (const at of expected.columns.keys()) expect(column(actual, at)).toBe(column(expected, at));
}

const selectLiterals = ({ columns, rows: [row] }: Table): string =>
  `SELECT ${columns.map(({ name, type }, at) => `${sqlLiteral(row[at], type)} AS ${name}`).join(", ")}`;

describe.each(["embedded", "spark"] as const)("on %s", (name) => {
  let session: EngineSession;
  beforeAll(async () => {
    session = await (await ENGINES[name]()).open({ settings: { "spark.sql.session.timeZone": ZONE.id } });
  });
  afterAll(() => session?.close());

  test("any value of any type survives cell → engine → cell", async () => {
    for (const [index, table] of wideTables(dataTypes(), 15, 8).entries()) {
      await session.load([`t${index}`], readGivenTable(written(table, ZONE), ZONE));
      expectSameCells(await session.run(`SELECT * FROM t${index}`), table);
    }
  });

  test("any value of any type survives being a SQL literal", async () => {
    for (const table of wideTables(dataTypes(), 25, 1))
      expectSameCells(await session.run(selectLiterals(table)), table);
  });

  // The rest hold our own spellings against Spark's.
  if (name !== "spark") return;

  test("so do the awkward ones", async () => {
    const substituted = structOf([{ name: "${x}", type: INT }]);
    const cases = [
      [parseDataType("float"), 3.4028234663852886e38],
      [parseDataType("int"), -2147483648],
      [parseDataType("decimal(38,38)"), -1n],
      [parseDataType("interval day to second"), -(2n ** 63n)],
      [parseDataType("variant"), '{"a":[1]}'],
      [parseDataType("variant"), "plain"],
      [substituted, null],
      [arrayOf(substituted), []],
      [mapOf(INT, substituted), []],
    ] as const;
    const table = {
      columns: cases.map(([type], at) => ({ name: `c${at}`, type })),
      rows: [cases.map(([, value]) => value)],
    };
    expectSameCells(await session.run(selectLiterals(table)), table);
  });

  test("an interval's cell is Spark's text for it", async () => {
    for (const { columns, rows } of wideTables(intervalTypes, 5, 1, nonNullValuesOf)) {
      const casts = columns.map(({ type }, at) => `CAST(${sqlLiteral(rows[0][at], type)} AS string)`);
      const result = await session.run(`SELECT ${casts.join(", ")}`);
      expect(result?.rows[0]).toEqual(columns.map(({ type }, at) => intervalText(rows[0][at], type)));
    }
  });
});
