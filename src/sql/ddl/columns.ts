import { SparkError, SparkinError } from "../../errors.js";
import type { Check, DeclaredColumn, Filling } from "../../table/declaration.js";
import { parseHeadingType } from "../../types/parse-type.js";
import { parseExpression } from "../parse.js";
import type { Cursor } from "./cursor.js";

/** What may follow a column's type. The last few are those of ALTER TABLE. */
const OPTIONS = [
  ..."DEFAULT COMMENT GENERATED CONSTRAINT PRIMARY FOREIGN REFERENCES UNIQUE CHECK MASK".split(" "),
  ..."NOT NULL FIRST AFTER".split(" "),
];

/** They say how far a constraint is trusted. */
const TRAITS = [
  ..."ENFORCED RELY NORELY DEFERRABLE TIMESERIES".split(" "),
  ...["NOT ENFORCED", "INITIALLY DEFERRED", "ENABLE NOVALIDATE", "DISABLE NOVALIDATE", "MATCH FULL"],
  ...["ON UPDATE NO ACTION", "ON DELETE NO ACTION", "ON DELETE CASCADE"],
];

const endsItem = (cursor: Cursor): boolean => cursor.atEnd || cursor.sees(",", ")");

export function readType(cursor: Cursor): Pick<DeclaredColumn, "type" | "maxLength"> {
  if (endsItem(cursor)) cursor.unexpected("the column's type");
  const read = (written: ReturnType<Cursor["textOf"]>) => {
    try {
      return parseHeadingType(written.text);
    } catch (error) {
      throw error instanceof SparkinError ? cursor.fail(error.message, written) : error;
    }
  };
  const written = cursor.textOf(() => {
    let depth = 0;
    do {
      depth += Number(cursor.sees("<")) - Number(cursor.sees(">"));
      const hasUnits = cursor.sees("INTERVAL", "TO", "COLLATE", "WITHOUT", "TIME ZONE", ".");
      cursor.skip();
      if (hasUnits && depth === 0 && !endsItem(cursor) && !cursor.sees(...OPTIONS)) cursor.skip();
    } while (depth > 0 || cursor.sees("<", "<>", "(", ".", "TO", "COLLATE", "WITHOUT", "ZONE"));
  });
  const length = /^(?:varchar|char|character)\s*\(\s*(\d+)/i.exec(written.text)?.[1];
  return { type: read(written), maxLength: length === undefined ? undefined : Number(length) };
}

function checked(cursor: Cursor, written: ReturnType<Cursor["textOf"]>): string {
  try {
    parseExpression(written.text);
  } catch (error) {
    // Where only Spark can tell, it is asked once a row needs the value.
    if (error instanceof SparkError) cursor.fail(error.message, written);
    if (!(error instanceof SparkinError)) throw error;
  }
  return written.text;
}

export function readDefault(cursor: Cursor): Filling | undefined {
  if (endsItem(cursor)) cursor.unexpected("a value after DEFAULT");
  const written = cursor.textOf(() => {
    let cases = 0;
    do {
      cases += Number(cursor.sees("CASE")) - Number(cursor.sees("END"));
      cursor.skip();
    } while (!endsItem(cursor) && (cases > 0 || !cursor.sees(...OPTIONS)));
  });
  return /^null$/i.test(written.text) ? undefined : { kind: "default", sql: checked(cursor, written) };
}

const skipped = (cursor: Cursor) => cursor.textOf(() => cursor.skip());
const bracketedSql = (cursor: Cursor): string => checked(cursor, skipped(cursor));

function readGenerated(cursor: Cursor): Filling {
  if (!cursor.accept("ALWAYS AS", "BY DEFAULT AS")) cursor.unexpected("ALWAYS AS or BY DEFAULT AS");
  if (cursor.sees("(")) return { kind: "generated", sql: bracketedSql(cursor) };
  cursor.expect("IDENTITY");
  const options = cursor.sees("(") ? skipped(cursor).text : "";
  const number = (pattern: RegExp): bigint => BigInt(pattern.exec(options)?.[1] ?? 1);
  return { kind: "identity", start: number(/START\s+WITH\s+(-?\d+)/i), step: number(/INCREMENT\s+BY\s+(-?\d+)/i) };
}

/** Adds the CHECK that comes next to `checks`, unless it is not enforced. False if none does. */
export function readCheck(cursor: Cursor, checks: Check[]): boolean {
  if (cursor.key(cursor.sees("CONSTRAINT") ? 2 : 0) !== "CHECK") return false;
  const name = cursor.accept("CONSTRAINT") ? cursor.name("the constraint's name") : undefined;
  cursor.expect("CHECK");
  if (!cursor.sees("(")) cursor.unexpected("a condition in brackets");
  const sql = bracketedSql(cursor);
  if (!cursor.accept("NOT ENFORCED", "DISABLE NOVALIDATE")) checks.push({ name, sql });
  return true;
}

/** Passes over a key or a mask. False if none comes next. */
function skipConstraint(cursor: Cursor): boolean {
  if (cursor.accept("CONSTRAINT")) cursor.name("the constraint's name");
  else if (cursor.accept("REFERENCES", "MASK")) cursor.dottedName();
  else if (!cursor.accept("PRIMARY KEY", "FOREIGN KEY", "UNIQUE", "USING COLUMNS", ...TRAITS)) return false;
  if (cursor.sees("(")) cursor.skip();
  return true;
}

export function readColumn(cursor: Cursor, checks: Check[]): DeclaredColumn {
  let column: DeclaredColumn = { name: cursor.name("a column's name"), ...readType(cursor) };
  while (!endsItem(cursor) && !cursor.sees("FIRST", "AFTER")) {
    if (cursor.accept("NOT NULL")) column = { ...column, notNull: true };
    else if (cursor.accept("DEFAULT")) column = { ...column, filling: readDefault(cursor) };
    else if (cursor.accept("GENERATED")) column = { ...column, filling: readGenerated(cursor) };
    else if (cursor.accept("COMMENT")) cursor.string();
    else if (cursor.accept("NOT") && !cursor.sees("ENFORCED")) cursor.unexpected("NULL", ["NULL"]);
    else if (!cursor.accept("NULL") && !readCheck(cursor, checks) && !skipConstraint(cursor))
      cursor.unexpected(`a comma after the column "${column.name}"`, OPTIONS);
  }
  return column;
}

/** A column may be called `constraint`, `check` or `unique`. */
const seesConstraint = (cursor: Cursor): boolean =>
  cursor.sees("PRIMARY KEY", "FOREIGN KEY", "CHECK (", "UNIQUE (") ||
  (cursor.sees("CONSTRAINT") && /^(PRIMARY|FOREIGN|CHECK|UNIQUE|EXPECT)$/.test(cursor.key(2)));

/** The columns in the brackets after a table's name. */
export function readColumns(cursor: Cursor, checks: Check[]): DeclaredColumn[] {
  const columns: DeclaredColumn[] = [];
  const names = new Set<string>();
  cursor.expect("(");
  do {
    const { token } = cursor;
    if (seesConstraint(cursor)) {
      while (!endsItem(cursor))
        if (!readCheck(cursor, checks) && !skipConstraint(cursor)) cursor.unexpected("a comma after the constraint");
      continue;
    }
    const column = readColumn(cursor, checks);
    if (names.has(column.name.toLowerCase())) cursor.fail(`the column "${column.name}" is repeated`, token);
    names.add(column.name.toLowerCase());
    columns.push(column);
  } while (cursor.accept(","));
  cursor.expect(")");
  return columns;
}
