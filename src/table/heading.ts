import { SparkinError } from "../errors.js";
import { type DataType, quoteName } from "../types/data-types.js";
import { parseHeadingType } from "../types/parse-type.js";
import { escapeCell, type WrittenTable } from "./written.js";

export interface Heading {
  readonly name: string;
  readonly type?: DataType;
}

/** Names match as in Spark, ignoring case. */
export const foldName = (name: string): string => name.toLowerCase();

/** Reads `name` or `name: type`. */
export function parseHeading(text: string): Heading {
  const [, quoted, plain = "", type] = /^(?:`((?:[^`]|``)*)`\s*|([^:]*))(?::(.*))?$/s.exec(text) ?? [];
  const name = quoted?.replaceAll("``", "`") ?? plain.trim();
  if (name === "" && quoted === undefined) throw new SparkinError("a column needs a name");
  if (type === undefined) return { name };
  try {
    return { name, type: parseHeadingType(type.trim()) };
  } catch (error) {
    if (!(error instanceof SparkinError)) throw error;
    const mayBeName = quoted === undefined && !error.message.includes("did you mean");
    const hint = mayBeName ? ". If the colon is part of the name, put the name in backticks" : "";
    throw new SparkinError(`column "${name}": ${error.message}${hint}`);
  }
}

/** A name as it is typed in a heading. */
export const headingText = (name: string): string => escapeCell(/^$|^[\s`]|\s$|:/.test(name) ? quoteName(name) : name);

/** Runs `read`, putting a place in front of any message that it fails with. */
export function located<T>(place: () => string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SparkinError) throw new SparkinError(`${place()}: ${error.message}`);
    throw error;
  }
}

export function refuseRepeats(names: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const name of names) {
    const earlier = seen.get(foldName(name));
    if (earlier !== undefined) {
      const how = earlier === name ? "" : ` as "${name}" (names ignore case)`;
      throw new SparkinError(`the column "${earlier}" is repeated${how}`);
    }
    seen.set(foldName(name), name);
  }
}

/** The headings of a table, once it is known to be rectangular and to repeat no name. */
export function readHeadings(written: WrittenTable): Heading[] {
  const [first = []] = written.rows;
  const ragged = written.rows.findIndex((row) => row.length !== first.length);
  if (ragged >= 0) {
    const found = written.rows[ragged]?.length;
    throw new SparkinError(
      `${written.where(ragged)}: the heading has ${first.length} cells, but this row has ${found}`,
    );
  }
  return located(
    () => written.where(0),
    () => {
      if (first.length === 0) throw new SparkinError("a table needs a heading, such as | id | name |");
      const headings = first.map(parseHeading);
      refuseRepeats(headings.map((heading) => heading.name));
      return headings;
    },
  );
}
