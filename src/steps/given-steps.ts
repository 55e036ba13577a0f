import { SparkinError } from "../errors.js";
import { findFile } from "../jobs/find-file.js";
import { setVariable } from "../jobs/process-environment.js";
import { describe } from "../session/checks/subject.js";
import { tableFrame } from "../session/data-frame.js";
import { readDialect } from "../session/dialect.js";
import type { TableKind } from "../session/given/given-tables.js";
import type { RowSource } from "../session/given/row-sources.js";
import { runningStreams } from "../session/streams.js";
import { parseName } from "../sql/names.js";
import { writeGivenFile } from "./given-inputs.js";
import { declareSchemas, tablesOf } from "./given-tables.js";
import { guardClockFrom, setClock, setSetting, setZone } from "./given-time.js";
import type { Scenario } from "./scenario.js";
import { type BuiltInStep, DECLARE_SCHEMAS, QUOTED, REST, wording } from "./wording.js";

async function give(scenario: Scenario, name: string, source: RowSource, kind: TableKind): Promise<void> {
  const { connection } = scenario.spark;
  const tables = tablesOf(scenario);
  await tables.give(name, source, kind);
  await guardClockFrom(scenario, name, async () => tables.find(name)?.table ?? describe(connection, tableFrame(name)));
}

const stepRows = async ({ text, spark }: Scenario) => ({ written: text.table(), zone: await spark.connection.zone() });

const giveTable = async (scenario: Scenario, name: string, kind: TableKind): Promise<void> =>
  give(scenario, name, await stepRows(scenario), kind);

/** Adds the rows under the running step to a table. Any query that reads it as a stream gets them as one batch. */
export async function addRows(scenario: Scenario, name: string): Promise<void> {
  const rows = await stepRows(scenario);
  if (rows.written.rows.length < 2)
    throw new SparkinError(`${rows.written.where(0)}: there is no row under the heading`);
  const added = await tablesOf(scenario).add(name, rows);
  await runningStreams.get(scenario.spark.connection)?.deliver(parseName(name), added);
}

async function giveFixture(scenario: Scenario, name: string, file: string, schema: string, stored: boolean) {
  if (file === "") throw new SparkinError("the path of the file is empty");
  const { path } = findFile(scenario.expand(file), scenario.places, "the file");
  await give(
    scenario,
    name,
    { path, schema: schema || undefined, zone: await scenario.spark.connection.zone() },
    stored ? "stored" : "table",
  );
}

export const GIVEN_STEPS: readonly BuiltInStep[] = [
  {
    keyword: "Given",
    pattern: wording(`a table(?: of data in a temp table called)? ${QUOTED}`),
    examples: ['a table "orders":', 'a table of data in a temp table called "orders"'],
    takesArgument: true,
    run: (scenario, name) => giveTable(scenario, name, "table"),
  },
  {
    keyword: "Given",
    pattern: wording(`a stored table ${QUOTED}`),
    examples: ['a stored table "shop.stock":'],
    takesArgument: true,
    run: (scenario, name) => giveTable(scenario, name, "stored"),
  },
  {
    keyword: "Given",
    pattern: wording(`a stream ${QUOTED}`),
    examples: ['a stream "clicks":'],
    takesArgument: true,
    run: (scenario, name) => giveTable(scenario, name, "stream"),
  },
  {
    keyword: "Given",
    pattern: wording(`a (stored )?table ${QUOTED} from the file ${QUOTED}(?: with the schema ${QUOTED})?`),
    examples: [
      'a table "orders" from the file "orders.csv"',
      'a table "orders" from the file "orders.csv" with the schema "id int, placed date"',
      'a stored table "shop.stock" from the file "stock.csv"',
    ],
    run: (scenario, stored, name, file, schema) => giveFixture(scenario, name, file, schema, stored !== ""),
  },
  {
    keyword: "Given",
    pattern: wording(`the table ${QUOTED} also has`),
    examples: ['the table "orders" also has:'],
    takesArgument: true,
    async run(scenario, name) {
      if (!runningStreams.has(scenario.spark.connection)) await tablesOf(scenario).requireNotReplaced(name);
      await addRows(scenario, name);
    },
  },
  {
    keyword: "Given",
    pattern: DECLARE_SCHEMAS,
    examples: ['the schemas in "ddl"'],
    run: (scenario, path) => declareSchemas(scenario, [scenario.expand(path)], scenario.places),
  },
  {
    keyword: "Given",
    pattern: wording(`a file(?: called)? ${QUOTED} containing`),
    examples: ['a file "in/orders.csv" containing:', 'a file called "in/orders.csv" containing'],
    takesArgument: true,
    run: (scenario, name) => writeGivenFile(scenario, name, scenario.text.docString().text),
  },
  {
    keyword: "Given",
    pattern: wording(`the (csv|json|parquet|delta|CSV|JSON|Parquet|Delta) files in ${QUOTED} hold`),
    examples: ['the csv files in "s3://lake/orders" hold:'],
    takesArgument: true,
    run: async (scenario, format, path) =>
      (await import("./given-files.js")).giveFiles(scenario, format.toLowerCase(), path),
  },
  {
    keyword: "Given",
    pattern: wording(`there is a file ${QUOTED} with the following lines`),
    examples: ['there is a file "in/log.json" with the following lines:'],
    takesArgument: true,
    run(scenario, name) {
      const { rows, where } = scenario.text.table();
      if (rows[0]?.length !== 1)
        throw new SparkinError(`${where(0)}: the lines go in one column; write \\| for a | in a line`);
      writeGivenFile(scenario, name, rows.map(([line]) => `${line}\n`).join(""));
    },
  },
  {
    keyword: "Given",
    pattern: wording(`the time zone is ${QUOTED}`),
    examples: ['the time zone is "Europe/London"'],
    run: setZone,
  },
  {
    keyword: "Given",
    pattern: wording(String.raw`the system is in (\S+) time`),
    examples: ["the system is in UTC time"],
    run: setZone,
  },
  {
    keyword: "Given",
    pattern: wording(`the current time is ${QUOTED}`),
    examples: ['the current time is "2024-01-31 12:00:00"'],
    run: setClock,
  },
  {
    keyword: "Given",
    pattern: wording(`the dialect is ${QUOTED}`),
    examples: ['the dialect is "databricks"'],
    run(scenario, name) {
      scenario.spark.connection.dialect = readDialect(name);
    },
  },
  {
    keyword: "Given",
    pattern: wording(`the setting ${QUOTED} is ${QUOTED}`),
    examples: ['the setting "spark.sql.ansi.enabled" is "false"'],
    run: (scenario, key, value) => setSetting(scenario, key, scenario.expand(value)),
  },
  {
    keyword: "Given",
    pattern: wording(`the environment variable ${QUOTED} is ${REST}`),
    examples: ['the environment variable "STAGE" is "test"'],
    run: (scenario, key, value) => setVariable(scenario.spark.connection, key, scenario.expand(value)),
  },
];
