import { SparkinError } from "../../errors.js";
import type { Check, DeclaredColumn, Filling } from "../../table/declaration.js";
import { isIntegral } from "../../types/data-types.js";
import { parseHeadingType } from "../../types/parse-type.js";
import { readCheck, seesConstraint, skipConstraint } from "./constraints.js";
import type { Cursor } from "./cursor.js";
import { bracketedSql, checkedSql } from "./expressions.js";

/** What may follow a column's type. The last few are those of ALTER TABLE. */
const OPTIONS = [
  ..."DEFAULT COMMENT GENERATED CONSTRAINT PRIMARY FOREIGN REFERENCES UNIQUE CHECK MASK".split(" "),
  ..."NOT NULL FIRST AFTER".split(" "),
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

export function readDefault(cursor: Cursor): Filling | undefined {
  if (endsItem(cursor)) cursor.unexpected("a value after DEFAULT");
  const written = cursor.textOf(() => {
    let cases = 0;
    do {
      cases += Number(cursor.sees("CASE")) - Number(cursor.sees("END"));
      cursor.skip();
    } while (!endsItem(cursor) && (cases > 0 || !cursor.sees(...OPTIONS)));
  });
  return /^null$/i.test(written.text) ? undefined : { kind: "default", sql: checkedSql(cursor, written) };
}

function readInteger(cursor: Cursor): bigint {
  const sign = cursor.sees("-") ? -1n : 1n;
  cursor.accept("-", "+");
  const digits = /^(\d+)L?$/i.exec(cursor.token?.text ?? "")?.[1] ?? cursor.unexpected("a whole number");
  cursor.skip();
  return sign * BigInt(digits);
}

function readGenerated(cursor: Cursor, { type }: DeclaredColumn): Filling {
  if (!cursor.accept("ALWAYS AS", "BY DEFAULT AS")) cursor.unexpected("ALWAYS AS or BY DEFAULT AS");
  if (cursor.sees("(")) return { kind: "generated", sql: bracketedSql(cursor) };
  if (cursor.sees("IDENTITY") && !(type && isIntegral(type))) cursor.fail("an identity column must be a bigint");
  cursor.expect("IDENTITY");
  let [start, step] = [1n, 1n];
  for (const isOpen = cursor.accept("("); isOpen && !cursor.accept(")"); cursor.accept(",")) {
    if (cursor.accept("START WITH")) start = readInteger(cursor);
    else if (cursor.accept("INCREMENT BY")) step = readInteger(cursor);
    else cursor.unexpected("START WITH or INCREMENT BY", ["START", "INCREMENT"]);
  }
  if (step === 0n) cursor.fail("an identity cannot increment by 0");
  return { kind: "identity", start, step };
}

export function readColumn(cursor: Cursor, checks: Check[]): DeclaredColumn {
  let column: DeclaredColumn = { name: cursor.name("a column's name"), ...readType(cursor) };
  while (!endsItem(cursor) && !cursor.sees("FIRST", "AFTER")) {
    if (cursor.accept("NOT NULL")) column = { ...column, notNull: true };
    else if (cursor.accept("DEFAULT")) column = { ...column, filling: readDefault(cursor) };
    else if (cursor.accept("GENERATED")) column = { ...column, filling: readGenerated(cursor, column) };
    else if (cursor.accept("COMMENT")) cursor.string();
    else if (cursor.accept("NOT") && !cursor.sees("ENFORCED")) cursor.unexpected("NULL", ["NULL"]);
    else if (!cursor.accept("NULL") && !readCheck(cursor, checks) && !skipConstraint(cursor))
      cursor.unexpected(`a comma after the column "${column.name}"`, OPTIONS);
  }
  return column;
}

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
