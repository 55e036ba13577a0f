import type { Check } from "../../table/declaration.js";
import type { Cursor } from "./cursor.js";
import { bracketedSql } from "./expressions.js";

/** They say how far a constraint is trusted. */
const TRAITS = [
  ..."ENFORCED RELY NORELY DEFERRABLE TIMESERIES".split(" "),
  ...["NOT ENFORCED", "INITIALLY DEFERRED", "ENABLE NOVALIDATE", "DISABLE NOVALIDATE", "MATCH FULL"],
  ...["ON UPDATE NO ACTION", "ON DELETE NO ACTION", "ON DELETE CASCADE"],
];

/** A column may be called `constraint`, `check` or `unique`. */
export const seesConstraint = (cursor: Cursor): boolean =>
  cursor.sees("PRIMARY KEY", "FOREIGN KEY", "CHECK (", "UNIQUE (") ||
  (cursor.sees("CONSTRAINT") && /^(PRIMARY|FOREIGN|CHECK|UNIQUE|EXPECT)$/.test(cursor.key(2)));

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
export function skipConstraint(cursor: Cursor): boolean {
  if (cursor.accept("CONSTRAINT")) cursor.name("the constraint's name");
  else if (cursor.accept("REFERENCES", "MASK")) cursor.dottedName();
  else if (!cursor.accept("PRIMARY KEY", "FOREIGN KEY", "UNIQUE", "USING COLUMNS", ...TRAITS)) return false;
  if (cursor.sees("(")) cursor.skip();
  return true;
}
