import { keyColumnsAt } from "../databricks/keys.js";
import { spanOver, wordOf } from "../outline/lists.js";
import type { Token } from "../tokens.js";
import { Cursor } from "./cursor.js";
import type { DeclaredColumn, Expectation } from "./definitions.js";

const AFTER_TYPE = /^(NOT NULL|COMMENT|GENERATED|DEFAULT|MASK|CONSTRAINT|PRIMARY KEY|FOREIGN KEY|REFERENCES) /;
/** Databricks promises only that the values are distinct. */
const IDENTITY = "row_number() OVER (ORDER BY monotonically_increasing_id())";

function readExpectation(cursor: Cursor): Expectation {
  const [, name] = cursor.tokens;
  cursor.at = 2;
  if (name === undefined || !cursor.take(/^EXPECT /)) return cursor.fail("EXPECT");
  const start = cursor.at;
  cursor.list();
  const condition = spanOver(cursor.tokens.slice(start, cursor.at));
  const action = cursor.take(/^ON VIOLATION (DROP ROW|FAIL UPDATE) /);
  if (!cursor.isAtEnd) cursor.fail("A comma, or ON VIOLATION with DROP ROW or FAIL UPDATE,");
  return {
    name: wordOf(name),
    condition,
    action: action === undefined ? "warn" : action.includes("DROP") ? "drop" : "fail",
  };
}

function readColumn(cursor: Cursor, text: string): DeclaredColumn {
  const slice = ({ start, end }: { start: number; end: number }) => text.slice(start, end);
  const [name = ""] = cursor.name();
  const type = cursor.isAtEnd || cursor.sees(AFTER_TYPE) ? undefined : slice(cursor.until(AFTER_TYPE, "A type"));
  let [notNull, generated]: [boolean, string | undefined] = [false, undefined];
  while (!cursor.isAtEnd) {
    if (cursor.take(/^NOT NULL /)) notNull = true;
    else if (cursor.take(/^GENERATED (ALWAYS|BY DEFAULT) AS IDENTITY /)) generated = IDENTITY;
    else if (cursor.take(/^(GENERATED ALWAYS AS|DEFAULT) /)) generated = slice(cursor.until(AFTER_TYPE, "A value"));
    else if (cursor.sees(/^MASK /))
      cursor.fail("sparkin cannot apply a mask, which depends on who reads the table. A comma");
    else if (cursor.sees(/^(CONSTRAINT \S+ )?(EXPECT|CHECK) \( /)) cursor.fail("A comma");
    else cursor.at++;
  }
  return { name, type, notNull, generated };
}

/** The items in a data set's brackets, which are parts of `text`. Keys are not enforced. */
export function readColumns(items: readonly Token[][], text: string) {
  const kept = items.filter((item) => item.length > 0 && keyColumnsAt(item, 0) === undefined);
  const isExpectation = (item: readonly Token[]): boolean => item[0]?.key === "CONSTRAINT";
  return {
    columns: kept.filter((item) => !isExpectation(item)).map((item) => readColumn(new Cursor(item), text)),
    expectations: kept.filter(isExpectation).map((item) => readExpectation(new Cursor(item))),
  };
}
