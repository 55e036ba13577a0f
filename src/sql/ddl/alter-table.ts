import { type Check, type Declaration, type DeclaredColumn, named } from "../../table/declaration.js";
import { foldName } from "../../table/heading.js";
import { readColumn, readDefault, readType } from "./columns.js";
import { readCheck, seesConstraint } from "./constraints.js";
import type { Cursor } from "./cursor.js";

/** The forms that leave the columns as they are. */
const HARMLESS = [
  ...["SET", "UNSET", "OWNER", "CLUSTER", "PARTITION", "RECOVER", "ENABLE", "DISABLE", "INHERIT", "WRITE"],
  ...["PARTITION", "PRIMARY KEY", "FOREIGN KEY"].flatMap((what) => [`ADD ${what}`, `DROP ${what}`]),
  ...["ADD IF NOT EXISTS", "DROP IF EXISTS", "DROP FEATURE", "DROP ROW FILTER"],
];

function findColumn(cursor: Cursor, columns: readonly DeclaredColumn[]): DeclaredColumn {
  const known = columns.map(({ name }) => name);
  const column = cursor.seesOneOf(columns);
  if (column === undefined) cursor.unexpected("a column of the table", known);
  cursor.skip();
  if (cursor.sees(".")) cursor.fail("sparkin does not follow a change inside a struct: state the column's whole type");
  return column;
}

function readList(cursor: Cursor, readItem: () => void): void {
  const inBrackets = cursor.accept("(");
  do readItem();
  while (cursor.accept(","));
  if (inBrackets) cursor.expect(")");
}

function addColumn(cursor: Cursor, columns: DeclaredColumn[], checks: Check[]): void {
  const { token } = cursor;
  const column = readColumn(cursor, checks);
  if (named(columns, column.name)) cursor.fail(`the table has a column "${column.name}" already`, token);
  let at = columns.length;
  if (cursor.accept("FIRST")) at = 0;
  else if (cursor.accept("AFTER")) at = columns.indexOf(findColumn(cursor, columns)) + 1;
  columns.splice(at, 0, column);
}

function changeOf(cursor: Cursor): Partial<DeclaredColumn> {
  if (cursor.accept("TYPE")) return readType(cursor);
  if (cursor.accept("SET NOT NULL")) return { notNull: true };
  if (cursor.accept("DROP NOT NULL")) return { notNull: false };
  if (cursor.accept("SET DEFAULT")) return { filling: readDefault(cursor) };
  if (cursor.accept("DROP DEFAULT")) return { filling: undefined };
  if (!cursor.sees("COMMENT", "SET TAGS", "UNSET TAGS", "SET MASK", "DROP MASK", "SYNC IDENTITY"))
    cursor.unexpected("TYPE, COMMENT, or SET or DROP of NOT NULL or DEFAULT");
  while (!cursor.atEnd && !cursor.sees(",", "CREATE")) cursor.skip();
  return {};
}

/** The table after an ALTER TABLE, whose name has been read. */
export function alteredTable(cursor: Cursor, table: Declaration): Declaration {
  if (cursor.sees(...HARMLESS)) return table;
  const checks = [...(table.checks ?? [])];
  if (cursor.accept("DROP CONSTRAINT IF EXISTS", "DROP CONSTRAINT")) {
    const dropped = foldName(cursor.name("the constraint's name"));
    return { ...table, checks: checks.filter(({ name = "" }) => foldName(name) !== dropped) };
  }
  if (cursor.sees("ADD CONSTRAINT", "ADD CHECK")) {
    cursor.skip();
    if (!readCheck(cursor, checks) && !seesConstraint(cursor)) cursor.fail("a constraint is a CHECK or a key");
    return { ...table, checks };
  }
  if (cursor.accept("RENAME TO")) {
    const name = cursor.dottedName();
    return { ...table, name: [...table.name.slice(0, -name.length), ...name] };
  }
  const columns = [...table.columns];
  let { partitionedBy = [] } = table;
  const replace = (column: DeclaredColumn, ...others: DeclaredColumn[]) =>
    columns.splice(columns.indexOf(column), 1, ...others);
  if (cursor.accept("ADD COLUMNS", "ADD COLUMN")) readList(cursor, () => addColumn(cursor, columns, checks));
  else if (cursor.accept("DROP COLUMNS", "DROP COLUMN")) {
    const mayLack = cursor.accept("IF EXISTS");
    readList(cursor, () =>
      mayLack && !cursor.seesOneOf(columns) ? cursor.dottedName() : replace(findColumn(cursor, columns)),
    );
  } else if (cursor.accept("RENAME COLUMN")) {
    const column = findColumn(cursor, columns);
    cursor.expect("TO");
    const name = cursor.name("the column's new name");
    replace(column, { ...column, name });
    partitionedBy = partitionedBy.map((other) => (other === column.name ? name : other));
  } else if (cursor.accept("ALTER COLUMN", "CHANGE COLUMN", "ALTER", "CHANGE")) {
    readList(cursor, () => {
      const column = findColumn(cursor, columns);
      replace(column, { ...column, ...changeOf(cursor) });
    });
  } else cursor.fail("sparkin does not follow this form of ALTER TABLE: make the change in CREATE TABLE");
  if (!cursor.atEnd) cursor.unexpected("a semicolon");
  return { ...table, columns, partitionedBy, checks };
}
