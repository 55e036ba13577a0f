import type { Listed } from "../../../engine/catalog-reader.js";
import { SparkError } from "../../../errors.js";
import type { Name } from "../../../logical/node.js";
import { isPrivateName } from "../../../sql/names.js";
import { type Field, typeText } from "../../../types/data-types.js";
import { refuse } from "../expressions.js";
import type { Lowering } from "../lowering.js";
import { hasTableMetadata } from "./read.js";

export const SESSION_CATALOG = "spark_catalog";
export const GLOBAL = "global_temp";

/** Spark's StringUtils.filterPattern, which sorts the names too. */
export function matching<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  pattern: string,
  lowering: Lowering,
): Item[] {
  if (!/^[\w*|]*$/.test(pattern)) refuse(`the pattern ${pattern}`, lowering);
  const wanted = new RegExp(`^(${pattern.replaceAll("*", ".*")})$`, "i");
  return items.filter((item) => wanted.test(nameOf(item))).sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
}

/** A schema of Spark's own catalog, in full and in lower case. Only Spark knows what other catalogs it has. */
export function schemaNamed(name: Name | undefined, lowering: Lowering): Name {
  const { namespace } = lowering.engine.catalog;
  const full = (name ? [...namespace.slice(0, 2 - name.length), ...name] : namespace).map((part) => part.toLowerCase());
  const isPlain = full.length === 2 && full[0] === SESSION_CATALOG && full[1] !== SESSION_CATALOG;
  return isPlain && !/\W/.test(full.join("")) ? full : refuse(`the schema ${full.join(".")}`, lowering);
}

export function existingSchema(name: Name | undefined, lowering: Lowering): Name {
  const schema = schemaNamed(name, lowering);
  if (lowering.engine.catalog.hasSchema(schema)) return schema;
  if (schema[1] === GLOBAL) refuse(`the schema ${GLOBAL}`, lowering);
  throw new SparkError("SCHEMA_NOT_FOUND", `There is no schema ${schema.join(".")}.`);
}

/** What SHOW TABLES lists: the schema's tables and views, and then the temporary views. */
export function tablesIn(name: Name | undefined, pattern: string, lowering: Lowering): Listed[] {
  const schema = name?.join().toLowerCase() === GLOBAL ? [GLOBAL] : existingSchema(name, lowering);
  const all = lowering.engine.catalog.list().filter((table) => !isPrivateName(table.name));
  if (all.some(({ kind }) => kind === "given")) refuse("a list of tables, in a scenario that is given some,", lowering);
  return [schema, []].flatMap((namespace) => {
    const inside = all.filter((table) => table.namespace.join() === namespace.join());
    return matching(inside, (table) => table.name, pattern, lowering);
  });
}

export interface Described {
  readonly table: Listed;
  readonly columns: readonly Field[];
}

/** Fails as Spark does if there is no such table. */
export async function described(name: Name, lowering: Lowering): Promise<Described> {
  const { engine, origin } = lowering;
  const columns = await engine.columns({ kind: "table", origin, name });
  return { columns, table: engine.catalog.lookUp(name) ?? refuse(`describing ${name.join(".")}`, lowering) };
}

/** For an answer that would show a comment, or the length of a char or a varchar. */
export function checkDetailsKnown(lowering: Lowering): void {
  if (lowering.engine.catalog.lacksDetails)
    refuse("describing a table, in a session that has declared a comment, a char or a varchar,", lowering);
}

/** As `described`, where each column's comment and declared type matter. */
export async function describedInFull(name: Name, lowering: Lowering) {
  const found = await described(name, lowering);
  const nullability = await lowering.engine.nullability({ kind: "table", origin: lowering.origin, name });
  checkDetailsKnown(lowering);
  if (nullability.some(hasTableMetadata)) refuse("describing a column that has metadata", lowering);
  // Spark cuts a type short at spark.sql.debug.maxToStringFields, and quotes no field's name.
  if (found.columns.some(({ type }) => typeText(type).split(",").length > 20 || typeText(type).includes("`")))
    refuse("describing a struct with many fields, or with one whose name needs quotes,", lowering);
  return { ...found, nullability };
}

export const isAmong = (names: readonly string[], { name }: Field): boolean =>
  names.some((other) => other.toLowerCase() === name.toLowerCase());
