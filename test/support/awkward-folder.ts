import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { feature, project, ROOT, start } from "./project.js";

const WINDOWS = process.platform === "win32";

/** All that a glob, a URL or a list of paths gives a meaning to. */
export const AWKWARD = `p [v2] {a,b} ${WINDOWS ? "" : "*? "}100% %41 #1`;

const ONE_ROW = "Then the result has 1 row";
const sql = (text: string) => `When I execute SQL "${text}"\n`;

/** Every way in which SQL, TypeScript, a fixture and a check name a file. They run on either engine. */
export const FILE_SCENARIOS = {
  "a Parquet fixture": 'Given a table "t" from the file "data/t.parquet"\nThen the table "t" has 1 row',
  "a CSV fixture": 'Given a table "t" from the file "data/t.csv"\nThen the table "t" has 1 row',
  "brackets in a fixture's name": 'Given a table "t" from the file "data/t [1].parquet"\nThen the table "t" has 1 row',
  "a check": 'Then the csv files in "data/t.csv" have 1 row\nAnd the parquet files in "data/t.parquet" have 1 row',
  "a check's glob": 'Then the json files in "data/[tu].json" have 1 row',
  "a path in SQL": sql("SELECT * FROM json.`data/t.json`") + ONE_ROW,
  "a glob in SQL": sql("SELECT * FROM json.`data/{t,u}.js*`") + ONE_ROW,
  "a view": sql("CREATE TEMP VIEW v USING csv OPTIONS (path 'data/t.csv', header true); TABLE v") + ONE_ROW,
  "a relative write":
    sql("INSERT OVERWRITE DIRECTORY 'out' USING json SELECT 1 AS n") + sql("SELECT * FROM json.`out`") + ONE_ROW,
  "the scenario's folder": `${sql("INSERT OVERWRITE DIRECTORY '${folder}/o' USING parquet SELECT 1 AS n")}
    ${sql("SELECT * FROM parquet.`${folder}/o`")}${ONE_ROW}\nAnd the parquet files in "o" have 1 row`,
  TypeScript: `When I run "copy.ts"\n${ONE_ROW}`,
};

const FILES = {
  "data/t.csv": "n\n1\n",
  "data/t.json": '{"n": 1}\n',
  "one.sql": "SELECT 1 AS n",
  "copy.ts": `export default async (spark) => {
    await spark.write(spark.read("json", "data/t.js?n"), "parquet", "copied", { mode: "overwrite" });
    return spark.read("parquet", "copied");
  };`,
};

/** A project in a folder of that name, whose temporary folder has such a name too. */
export async function projectIn(name: string, scenarios: Record<string, string>, files: Record<string, string> = {}) {
  const top = project().folder;
  const [folder, temporary] = [join(top, name), join(top, `tmp ${AWKWARD}`)];
  mkdirSync(temporary);
  for (const [file, text] of Object.entries({ ...FILES, ...files, "a.feature": feature(scenarios) })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  const sparkin = (...args: string[]) =>
    start(process.execPath, [join(ROOT, "dist/cli.js"), ...args], folder, { TMPDIR: temporary, TEMP: temporary }).done;
  await Promise.all(["t", "t [1]"].map((stem) => sparkin("run", "one.sql", "--output", `data/${stem}.parquet`)));
  return sparkin;
}
