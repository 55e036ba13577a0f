import { embeddedEngine } from "../../../src/engine/embedded/embedded-engine.js";
import type { Table } from "../../../src/types/values.js";
import type { Fixture } from "../outcome.js";

/** A column of each type, for expressions. The last row is added, and is all null. */
const FACTS: Readonly<Record<string, readonly string[]>> = {
  yes: ["true", "false", "true"],
  tiny: ["1Y", "-3Y", "100Y"],
  small: ["2S", "-1S", "300S"],
  few: ["1", "2", "3"],
  whole: ["7", "-2", "0"],
  big: ["3L", "-5L", "4294967297L"],
  single: ["0.1F", "-2.5F", "0F"],
  ratio: ["0.5D", "-1.25D", "1234567.875D"],
  odd: ["-0.0D", "double('NaN')", "double('-Infinity')"],
  price: ["2.50", "-0.05", "999.99"],
  wide: ["CAST(1.5 AS decimal(38,10))", "-0.0000000005", "123456789012345678.9"],
  word: ["'Spark SQL'", "''", "' é😀,a '"],
  digits: ["'12'", "'-3'", "' 0 '"],
  stamp: ["'2024-02-29'", "'2023-11-05 01:30:00'", "'1999-12-31T23:59:59.5'"],
  bytes: ["X'616263'", "X''", "X'C3A9'"],
  born: ["DATE'2024-02-29'", "DATE'1969-12-31'", "DATE'2021-01-03'"],
  seen: ["TIMESTAMP'2024-03-10 07:30:00'", "TIMESTAMP'1969-12-31 23:59:59.999999'", "TIMESTAMP'2024-11-03 06:30:00'"],
  wall: [
    "TIMESTAMP_NTZ'2024-03-10 02:30:00'",
    "TIMESTAMP_NTZ'2000-01-31 00:00:00'",
    "TIMESTAMP_NTZ'1900-06-01 12:00:01.25'",
  ],
  term: ["INTERVAL '1-2' YEAR TO MONTH", "INTERVAL '-1' MONTH", "INTERVAL '0' MONTH"],
  wait: ["INTERVAL '1 02:03:04.5' DAY TO SECOND", "INTERVAL '-1' SECOND", "INTERVAL '30' DAY"],
  counts: ["array(3, 1, 2)", "array()", "array(2, NULL, 2)"],
  words: ["array('b', 'a')", "array('')", "array(NULL, 'b', 'b')"],
  stock: ["map('a', 1, 'b', 2)", "map()", "map('b', NULL)"],
  pair: ["named_struct('a', 1, 'b', 'x')", "named_struct('a', NULL, 'b', '')", "named_struct('a', -1, 'b', NULL)"],
};

const factRows = [0, 1, 2, 3].map((row) => `(${[row, ...Object.values(FACTS).map((cells) => cells[row] ?? "NULL")]})`);

// For queries. A zero in b, a word in s and an empty xs make expressions fail, mostly on rows that a join drops.
const DEFINITIONS: Readonly<Record<string, string>> = {
  facts: `VALUES ${factRows} t(id, ${Object.keys(FACTS)})`,
  one: `VALUES (1, 2, '1', 1.50, array(1, 2)), (2, 1, '2', -0.25, array(2)), (2, 3, '2', NULL, array(3, NULL)),
    (3, NULL, NULL, 1.50, NULL), (NULL, 2, '5', 10.00, array(5)), (7, 0, 'x', 0.00, array()) t(a, b, s, d, xs)`,
  two: `VALUES (1, 1, '3', 2.00, array(1)), (2, 2, '1', 1.50, array(2, 2)), (4, 2, '4', 3.75, array(1, 4)),
    (NULL, 0, 'y', NULL, array()), (1, 1, '3', 2.00, array(1)) t(a, b, s, d, xs)`,
  three:
    "VALUES (1, 3, '1', 0.10, array(3)), (2, 1, '2', 2.00, array(1)), (3, 2, '7', 7.25, array(2)) t(a, b, s, d, xs)",
  vacant: "VALUES (1, 1, '1', 1.00, array(1)) t(a, b, s, d, xs) WHERE false",
};

/** Spark treats files otherwise than given rows. */
const ON_DISK = "CREATE TABLE disk USING parquet AS SELECT * FROM one";

interface Given extends Fixture {
  readonly tables: ReadonlyMap<string, Table>;
}

export interface Tables extends Fixture {
  readonly facts: Table;
}

/** The rows of what follows each FROM, by name, which reach each engine as a scenario's given tables do. */
export async function givenTables(definitions: Readonly<Record<string, string>>): Promise<Given> {
  const source = await embeddedEngine().open();
  const tables = new Map<string, Table>();
  for (const [name, rows] of Object.entries(definitions)) {
    tables.set(name, (await source.run(`SELECT * FROM ${rows}`)) as Table);
  }
  await source.close();
  return {
    tables,
    definition: { given: definitions },
    async fill(session) {
      for (const [name, table] of tables) await session.load([name], table);
    },
  };
}

export async function generatorTables(): Promise<Tables> {
  const given = await givenTables(DEFINITIONS);
  return {
    facts: given.tables.get("facts") as Table,
    definition: [given.definition, ON_DISK],
    async fill(session) {
      await given.fill(session);
      await session.run(ON_DISK);
    },
  };
}
