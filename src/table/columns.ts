import { SparkinError } from "../errors.js";
import { nearest } from "../nearest.js";
import {
  arrayOf,
  type DataType,
  type Field,
  mapOf,
  quoteNameIfNeeded,
  structOf,
  typeText,
} from "../types/data-types.js";
import { parseTableSchema } from "../types/parse-type.js";
import { counted, wrap } from "./diff/text.js";
import { foldName, type Heading } from "./heading.js";

/** `is` and `contains` look at the listed columns, `allColumns` wants them all, and `exactly` in order and spelling. */
export type CompareMode = "is" | "exactly" | "contains" | "allColumns";

const MAX_NAMED = 40;

function listNames(columns: readonly Heading[]): string {
  const more = columns.length > MAX_NAMED ? ` and ${columns.length - MAX_NAMED} more` : "";
  return (
    (columns
      .slice(0, MAX_NAMED)
      .map(({ name }) => `"${name}"`)
      .join(", ") || "none") + more
  );
}

/** The index of the one column with this name, or what is wrong with the name. */
function lookUp(subject: string, columns: readonly Field[], name: string): number | string {
  const found = [...columns.keys()].filter((at) => foldName(columns[at]?.name ?? "") === foldName(name));
  if (found.length > 1) {
    return `"${name}" is ambiguous: ${subject} has ${found.length} columns of that name. Give them names of their own with AS`;
  }
  if (found[0] !== undefined) return found[0];
  const offer = nearest(
    name,
    columns.map((column) => column.name),
  );
  const help = offer === undefined ? "." : `; did you mean "${offer}"?`;
  return `${subject} has no column "${name}"${help} Its columns are ${listNames(columns)}`;
}

/** The index of the one column with this name. */
export function findColumn(subject: string, columns: readonly Field[], name: string): number {
  const found = lookUp(subject, columns, name);
  if (typeof found === "string") throw new SparkinError(wrap(found));
  return found;
}

function typesAgree(a: DataType, b: DataType, matchCase: boolean): boolean {
  if (a.kind === "array" && b.kind === "array") return typesAgree(a.element, b.element, matchCase);
  if (a.kind === "map" && b.kind === "map") {
    return typesAgree(a.key, b.key, matchCase) && typesAgree(a.value, b.value, matchCase);
  }
  if (a.kind === "struct" && b.kind === "struct") {
    return (
      namesAgree(a.fields, b.fields, matchCase) &&
      a.fields.every((field, at) => typesAgree(field.type, b.fields[at]?.type ?? field.type, matchCase))
    );
  }
  const spelling = (type: DataType): string =>
    typeText(type)
      .toLowerCase()
      .replace(/^(var)?char\(\d+\)$/, "string");
  return spelling(a) === spelling(b);
}

function namesAgree(a: readonly Heading[], b: readonly Heading[], matchCase: boolean): boolean {
  const spelling = ({ name }: Heading): string => (matchCase ? name : foldName(name));
  return JSON.stringify(a.map(spelling)) === JSON.stringify(b.map(spelling));
}

/** The type with the fields of its structs in the order that the model has them, wherever the two have the same names. */
export function inFieldOrderOf(model: DataType, type: DataType): DataType {
  if (model.kind === "array" && type.kind === "array") return arrayOf(inFieldOrderOf(model.element, type.element));
  if (model.kind === "map" && type.kind === "map")
    return mapOf(inFieldOrderOf(model.key, type.key), inFieldOrderOf(model.value, type.value));
  if (model.kind !== "struct" || type.kind !== "struct" || model.fields.length !== type.fields.length) return type;
  const fields = model.fields.flatMap(({ name, type: inner }) => {
    const at = lookUp("", type.fields, name);
    const field = typeof at === "number" ? type.fields[at] : undefined;
    return field ? [{ ...field, type: inFieldOrderOf(inner, field.type) }] : [];
  });
  return new Set(fields.map(({ name }) => name)).size === type.fields.length ? structOf(fields) : type;
}

/** For each heading the index of its column, or a message that says why the columns are not as expected. */
export function alignColumns(
  subject: string,
  columns: readonly Field[],
  headings: readonly Heading[],
  mode: CompareMode,
): number[] | string {
  // Two typed tables may repeat a name, and then only its place can tell which is which.
  const found = namesAgree(columns, headings, false)
    ? [...columns.keys()]
    : headings.map(({ name }) => lookUp(subject, columns, name));
  const faults = found.filter((at) => typeof at === "string");
  const indexes = found.filter((at) => typeof at === "number");
  if (faults.length === 0) {
    const extra = columns.filter((_, at) => !indexes.includes(at));
    if (new Set(indexes).size < indexes.length)
      faults.push(`${subject} does not repeat the columns ${listNames(headings)}`);
    if (extra.length > 0 && (mode === "exactly" || mode === "allColumns")) {
      faults.push(`${subject} has ${counted(extra.length, "unexpected column")}: ${listNames(extra)}`);
    } else if (mode === "exactly" && !namesAgree(columns, headings, true)) {
      const how = namesAgree(columns, headings, false)
        ? "spells its columns differently"
        : "has its columns in another order";
      faults.push(`${subject} ${how}: expected ${listNames(headings)}, but found ${listNames(columns)}`);
    }
  }
  for (const [at, { type }] of headings.entries()) {
    const index = found[at];
    const column = typeof index === "number" ? columns[index] : undefined;
    if (type && column && !typesAgree(type, column.type, mode === "exactly")) {
      faults.push(`the column "${column.name}" of ${subject} is ${typeText(column.type)}, not ${typeText(type)}`);
    }
  }
  return faults.length > 0 ? faults.map((fault) => wrap(fault)).join("\n") : indexes;
}

/** Says how the columns differ from the DDL in names (ignoring case), order or types, if they do. */
export function compareSchema(subject: string, columns: readonly Field[], ddl: string): string | undefined {
  const expected = parseTableSchema(ddl);
  const aligned = alignColumns(subject, columns, expected, "allColumns");
  if (typeof aligned !== "string" && namesAgree(columns, expected, false)) return undefined;
  const cause = typeof aligned === "string" ? aligned : wrap(`${subject} has its columns in another order`);
  const ddlOf = (fields: readonly Field[]): string =>
    fields.map(({ name, type }) => `${quoteNameIfNeeded(name)} ${typeText(type)}`).join(", ");
  return `${cause}\n\n${wrap(`expected: ${ddlOf(expected)}`, "  ")}\n${wrap(`actual:   ${ddlOf(columns)}`, "  ")}`;
}
