import type { Case } from "../../support/cases.js";
import { file } from "../../support/python.js";

export const ON = 'Given the dialect is "databricks"\n';
export const sql = (text: string) => `When I run the SQL:\n"""\n${text}\n"""\n`;
export const rows = (subject: string, ...lines: string[]) =>
  `Then ${subject}:\n${lines.map((line) => `| ${line} |\n`).join("")}`;
export const result = (...lines: string[]) => rows("the result is", ...lines);
export const table = (name: string, ...lines: string[]) => rows(`a table "${name}"`, ...lines).replace("Then", "Given");

const SCANS = table("scans", "id | seq | kg", "1 | 1 | 5", "1 | 2 | 3", "2 | 1 | 7");
const STOCK = `${table("stock", "id | kg", "1 | 1", "1 | 1", "2 | 2", "null | 3").replace("a table", "a stored table")}${table("gone", "id", "1")}`;
const NOTES = table(
  "notes",
  "id | raw: string",
  '1 | {"Dock": {"name": "A"}, "fb:id": 7, "zip code": null, "items": [{"kg": 1.5}, {"kg": 2}]}',
);
const LAST = "row_number() OVER (PARTITION BY id ORDER BY seq DESC)";

/** What the dialect must do on every engine. */
export const DIALECT_CASES: Record<string, Case> = {
  "QUALIFY with a window of its own, and an order by what is not selected": [
    `${ON}${SCANS}${sql(`SELECT s.id FROM scans s QUALIFY ${LAST} = 1 ORDER BY s.kg DESC`)}${rows("the result is, in order", "id", "2", "1")}`,
  ],
  "QUALIFY by an alias, in a common table and a union": [
    `${ON}${SCANS}${sql(`WITH t AS (SELECT *, ${LAST} AS n FROM scans QUALIFY n = 1)
      SELECT kg FROM t QUALIFY rank() OVER (ORDER BY kg) = 1 UNION ALL SELECT kg FROM scans QUALIFY kg = max(kg) OVER ()`)}${result("kg", "3", "7")}`,
  ],
  "an alias inside a window, and a column that hides one": [
    `${ON}${SCANS}${sql("SELECT id * 0 AS depot, -kg AS kg FROM scans QUALIFY rank() OVER (PARTITION BY depot ORDER BY kg) = 1")}${result("depot | kg", "0 | -3")}`,
  ],
  "QUALIFY comes after grouping and before DISTINCT": [
    `${ON}${SCANS}${sql("SELECT id, sum(kg) AS total FROM scans GROUP BY ALL HAVING total > 0 QUALIFY rank() OVER (ORDER BY total DESC) = 1")}${result("id | total", "1 | 8")}
     ${sql("SELECT DISTINCT id FROM scans QUALIFY count(*) OVER (PARTITION BY id) = 2 ORDER BY scans.id")}${result("id", "1")}`,
  ],
  "qualify as a name": [
    `${ON}${SCANS}${sql("SELECT max(qualify.kg) qualify FROM scans qualify")}${result("qualify", "7")}`,
  ],
  "QUALIFY with no window": [
    `${ON}${SCANS}${sql("SELECT id FROM scans QUALIFY kg > 1")}`,
    "needs a window function",
    "a.feature:",
  ],
  "an error inside QUALIFY has its place": [
    `${ON}${SCANS}${sql("SELECT id FROM scans\nQUALIFY rank() OVER (ORDER BY weight) = 1")}`,
    "UNRESOLVED_COLUMN",
    /QUALIFY rank\(\) OVER \(ORDER BY weight\) = 1\n +\^{6}$/m,
  ],
  "paths into text": [
    `${ON}${NOTES}${sql("SELECT raw:dock.NAME, raw:['dock'] AS exact, raw:['fb:id']::int, raw:`Zip Code` AS zip, raw:items[1].kg::double, raw:items[*].kg AS kgs, raw:dock:name AS twice FROM notes")}
     ${result("NAME | exact | fb:id: int | zip | kg | kgs: string | twice", "A | null | 7 | null | 2.0 | [1.5,2] | A").replace("fb:id: int", "`fb:id`: int")}`,
  ],
  "a path into a variant is Spark's own": [
    `${ON}${NOTES}${sql(`CREATE TEMP VIEW parsed AS SELECT parse_json(raw) AS v, raw FROM notes;
      SELECT typeof(v:Dock) AS a, typeof(raw:Dock) AS b, v:dock::string AS c FROM parsed`)}${result("a | b | c", "variant | string | null")}`,
  ],
  iff: [`${ON}${SCANS}${sql("SELECT sum(IFF(kg > 4, 1, 0)) AS heavy FROM scans")}${result("heavy", "2")}`],
  "catalogs, keys, clustering and upkeep": [
    `${ON}${sql(`CREATE CATALOG IF NOT EXISTS main; USE CATALOG main; USE SCHEMA depot;
      SET spark.databricks.io.cache.maxDiskUsage = 50g; SET spark.sql.shuffle.partitions = auto;
      CREATE TABLE vans (id int CONSTRAINT pk PRIMARY KEY RELY, depot int REFERENCES depots (id) COMMENT 'home', tags map<int, int>,
        CONSTRAINT fk FOREIGN KEY (depot) REFERENCES depots NOT ENFORCED) CLUSTER BY AUTO TBLPROPERTIES ('delta.targetFileSize' = '1g');
      INSERT INTO vans VALUES (1, 9, map(1, 2)), (1, 8, null); ALTER TABLE vans CLUSTER BY (depot);
      DELETE FROM vans WHERE depot IN (SELECT 8); OPTIMIZE vans ZORDER BY (id); VACUUM vans RETAIN 168 HOURS; GRANT SELECT ON vans TO x`)}
     ${rows('the table "main.depot.vans" is', "id | depot", "1 | 9")}`,
  ],
  "OPTIMIZE still needs its table": [`${ON}${sql("OPTIMIZE vans")}`, "TABLE_OR_VIEW_NOT_FOUND"],
  "CLUSTER BY still needs its column": [
    `${ON}${sql("CREATE TABLE vans CLUSTER BY (plate) AS SELECT 1 AS id")}`,
    "UNRESOLVED_COLUMN",
  ],
  "a subquery in DELETE": [
    `${ON}${STOCK}${sql("DELETE FROM stock WHERE id NOT IN (SELECT id FROM gone)")}${rows('the table "stock" is', "id | kg", "1 | 1", "1 | 1", "null | 3")}`,
  ],
  "subqueries in UPDATE": [
    `${ON}${STOCK}${sql("UPDATE stock s SET s.kg = kg + (SELECT max(kg) FROM stock) WHERE EXISTS (SELECT 1 FROM gone g WHERE g.id = s.id)")}
     ${rows('the table "stock" is', "id | kg", "1 | 4", "1 | 4", "2 | 2", "null | 3")}`,
  ],
  "read_files matches columns by name, at any depth": [
    `${ON}${file("/Volumes/a/b/c/day=2025-03-01/1.csv", "id,kg\n1,")}${file("/Volumes/a/b/c/day=2025-03-02/2.csv", "kg,id,note\n2.5,2,x")}
     ${sql("SELECT *, _metadata.file_name FROM read_files('/Volumes/a/b/' || 'c')")}
     ${rows("the result is exactly", "id: int | kg: double | note | day: date | _rescued_data: string | file_name", "1 | null | null | 2025-03-01 | null | 1.csv", "2 | 2.5 | x | 2025-03-02 | null | 2.csv")}`,
  ],
  "what does not fit is rescued from CSV": [
    `${ON}${file("/mnt/in/1.csv", "id,kg,note\n1,heavy,\n2,3,x\n3,4,,y\n4,5,")}
     ${sql("SELECT * FROM read_files('/mnt/in', format => 'csv', schema => 'id int, kg int', rescuedDataColumn => 'r')")}
     ${result("id | kg | r: string", '1 | null | {"kg":"heavy","_file_path":"/mnt/in/1.csv"}', '2 | 3 | {"note":"x","_file_path":"/mnt/in/1.csv"}', '3 | 4 | {"_c3":"y","_file_path":"/mnt/in/1.csv"}', "4 | 5 | null")}`,
  ],
  "what does not fit is rescued from JSON": [
    `${ON}${file("/mnt/in/1.json", '{"id": 1, "kg": "heavy"}\n{"id": 2, "kg": 3}')}
     ${sql("SELECT id, kg, _rescued_data:kg AS was FROM read_files('/mnt/in/*.json', schemaHints => 'kg int')")}${result("id: bigint | kg: int | was", "1 | null | heavy", "2 | 3 | null")}`,
  ],
  "so is a field that a given struct lacks": [
    `${ON}${file("/mnt/in/1.json", '{"id": 1, "boxes": [{"kg": 1, "tag": "x"}]}\n{"id": 2, "boxes": [{"kg": 2}]}')}
     ${sql("SELECT id, r:boxes[0].tag FROM read_files('/mnt/in', schema => 'id int, boxes array<struct<kg: int>>', rescuedDataColumn => 'r') WHERE r IS NOT NULL")}${result("id | tag", "1 | x")}`,
  ],
  "JSON that does not parse, and a document of many lines": [
    `${ON}${file("/mnt/a/1.json", '{"id": 1}\n{"id": ')}${file("/mnt/b/1.json", '[{"id": 1, "box": {"kg": "x"}},\n{"id": 2, "box": {"kg": 3}}]')}
     ${sql("SELECT id, _corrupt_record IS NULL AS parses FROM read_files('/mnt/a')")}${result("id | parses", "1 | true", "null | false")}
     ${sql("SELECT id, box.kg FROM read_files('/mnt/b', multiLine => true, schemaHints => 'box.kg int') WHERE _rescued_data IS NULL")}${result("id | kg", "2 | 3")}`,
  ],
  "read_files with no files": [
    `${ON}${sql("SELECT * FROM read_files('/mnt/none')")}Then it fails`,
    'no files in "/mnt/none"',
    "a.feature:",
  ],
  "a pipeline's statement": [`${ON}${sql("CREATE OR REFRESH STREAMING TABLE t AS SELECT 1")}`, "I run the pipeline"],
  "OR REPLACE needs no dialect": [
    `${sql("CREATE OR REPLACE TABLE t AS SELECT 1 AS id; CREATE OR REPLACE TABLE t AS SELECT 2 AS id")}${rows('the table "t" is', "id", "2")}`,
  ],
  "not a dialect": ['Given the dialect is "snowflake"', "spark or databricks"],
};

const off = (text: string): Case => [
  `${text.startsWith("DELETE") ? STOCK : ""}${NOTES}${sql(text)}`,
  'add Given the dialect is "databricks"',
];

export const DIALECT_OFF_CASES: Record<string, Case> = {
  "off: QUALIFY": off("SELECT id FROM notes WHERE id > 0 QUALIFY rank() OVER (ORDER BY id) = 1"),
  "off: a path": off("SELECT raw:dock FROM notes"),
  "off: read_files": off("SELECT * FROM read_files('/mnt/in', format => 'csv')"),
  "off: USE CATALOG": off("USE CATALOG main"),
  "off: iff": off("SELECT iff(true, 1, 2)"),
  "off: a key": off("CREATE TABLE t (id int PRIMARY KEY) USING delta"),
  "off: CLUSTER BY AUTO": off("CREATE TABLE t (id int) USING delta CLUSTER BY AUTO"),
  "off: a subquery in DELETE": off("DELETE FROM stock WHERE id IN (SELECT id FROM notes)"),
};
