import { type Check, type Declaration, type DeclaredColumn, named } from "../../table/declaration.js";
import { readColumn, readColumns } from "./columns.js";
import type { Cursor } from "./cursor.js";

/** The words of the clauses that say only where and how a table's files are kept. */
const STORAGE_WORDS = new Set(
  `USING OPTIONS TBLPROPERTIES LOCATION COMMENT PARTITIONED CLUSTER CLUSTERED SORTED SKEWED BY ON INTO BUCKETS AUTO NONE
  STORED DIRECTORIES INPUTFORMAT OUTPUTFORMAT ROW FORMAT SERDE WITH SERDEPROPERTIES DELIMITED FIELDS TERMINATED ESCAPED
  COLLECTION ITEMS MAP KEYS LINES NULL DEFINED`.split(/\s+/),
);

/** Gives the partition columns. One that comes with a type, as in Hive, is a further column. */
function readPartitions(cursor: Cursor, columns: DeclaredColumn[], checks: Check[]): string[] {
  const names: string[] = [];
  cursor.expect("(");
  do {
    const { token } = cursor;
    if (cursor.key(1) === "(") {
      // A transform, such as days(placed), adds no column.
      cursor.skip();
      cursor.skip();
    } else if (cursor.key(1) === "," || cursor.key(1) === ")") {
      const known = columns.map(({ name }) => name);
      names.push((cursor.seesOneOf(columns) ?? cursor.unexpected("a column", known)).name);
      cursor.skip();
    } else {
      const column = readColumn(cursor, checks);
      if (named(columns, column.name)) cursor.fail(`the column "${column.name}" is repeated`, token);
      columns.push(column);
      names.push(column.name);
    }
  } while (cursor.accept(","));
  cursor.expect(")");
  return names;
}

/** Reads all that follows the table's name. Undefined if the columns are left to a query or to files. */
export function readTableBody(cursor: Cursor): Pick<Declaration, "columns" | "partitionedBy" | "checks"> | undefined {
  const checks: Check[] = [];
  const columns = cursor.sees("(") ? readColumns(cursor, checks) : undefined;
  if (columns === undefined) {
    if (cursor.sees("AS", "SELECT", "CLONE", "DEEP", "SHALLOW") || STORAGE_WORDS.has(cursor.key())) return undefined;
    cursor.unexpected('"(" and the columns');
  }
  let partitionedBy: string[] = [];
  let format = "delta";
  while (!cursor.atEnd && !cursor.sees("AS", "SELECT", "CREATE")) {
    if (cursor.accept("PARTITIONED BY")) partitionedBy = readPartitions(cursor, columns, checks);
    else if (cursor.accept("STORED AS DIRECTORIES", "DEFINED AS", "DEFAULT COLLATION UTF8_BINARY")) continue;
    else if (cursor.accept("STORED AS")) format = cursor.name("a format");
    else if (cursor.accept("USING")) {
      do format = cursor.name("a format");
      while (cursor.accept("."));
    } else if (cursor.accept("WITH ROW FILTER")) cursor.dottedName();
    else if (cursor.sees("DEFAULT COLLATION")) cursor.fail("give each column its collation, with COLLATE");
    else if (STORAGE_WORDS.has(cursor.key()) || /^(string|number)$/.test(cursor.token?.kind ?? "") || cursor.sees("("))
      cursor.skip();
    else cursor.unexpected("a clause of CREATE TABLE, or a semicolon", STORAGE_WORDS);
  }
  if (/^(delta|iceberg)$/i.test(format)) return { columns, partitionedBy, checks };
  // Spark's own tables put their partition columns last (PreprocessTableCreation), and enforce no check.
  const last = partitionedBy.flatMap((name) => named(columns, name) ?? []);
  return { columns: [...columns.filter((column) => !last.includes(column)), ...last], partitionedBy };
}
