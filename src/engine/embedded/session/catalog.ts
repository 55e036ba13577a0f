import type { Name } from "../../../logical/node.js";
import type { Operator } from "../../../logical/operators.js";
import { nearest } from "../../../nearest.js";
import { quoteName } from "../../../types/data-types.js";
import { nameText } from "../analysis/names/columns.js";
import { raise, refuse } from "../expressions/failures.js";
import type { Plan } from "../plan/plan.js";
import type { StoredTable } from "../tables/stored-table.js";
import type { Settings } from "./settings.js";

export interface View {
  readonly kind: "view";
  readonly query: Operator;
  /** The text that the query's spans lie in. */
  readonly statement: string;
  readonly names: readonly string[] | undefined;
  readonly settings: Settings;
  /** The catalog and schema that were current. */
  readonly namespace: Name;
  /** Of the names that it reads, those that were temporary. As on Spark, no later temporary view hides a table from it. */
  readonly temporaryNames: readonly Name[];
  /** Its columns when it was created, as DDL. */
  readonly schema: string;
}

/** `given` rows came from the scenario; `files` is a job's view of files. */
export type Entry = View | StoredTable | { readonly kind: "given" | "files"; readonly plan: Plan };

const HOME = ["spark_catalog", "default"];
const SPARKS_OWN_SCHEMAS =
  /^(global_temp|session|system|spark_catalog|orc|avro|xml|delta|iceberg|jdbc|binaryfile|kafka|hive|image|libsvm|noop|rate|console|socket)$/i;

const keyOf = (name: Name): string => nameText(name).toLowerCase();

/** A session's tables and views, by name. A temporary one has a name of one part, and hides any other. */
export class Catalog {
  /** Counts the times that a name stopped meaning what it did. */
  version = 0;
  namespace: Name = HOME;
  private readonly entries = new Map<string, { name: Name; entry: Entry }>();
  private readonly namespaces = new Set([keyOf(HOME)]);

  find(name: Name, within?: View): Entry | undefined {
    const seesTemporary = within?.temporaryNames.some((other) => keyOf(other) === keyOf(name)) ?? true;
    return this.entries.get(seesTemporary ? this.keyFor(name) : this.lastingKeyFor(name))?.entry;
  }

  isTemporary(name: Name): boolean {
    return name.length === 1 && this.entries.has(keyOf(name));
  }

  /** A given table with a one-part name is found from any schema, and may stand for a table or for a view. */
  isGivenEverywhere(name: Name): boolean {
    const found = this.entries.get(keyOf([...HOME, ...name]));
    return found?.entry.kind === "given" && found.name.length === 1;
  }

  /** What the columns of a table that `find` knows can be qualified by, or by any end of. */
  qualifierOf(name: Name, entry: Entry): Name {
    return name.length === 1 && this.entries.get(keyOf(name))?.entry === entry ? name : this.fullName(name);
  }

  put(name: Name, entry: Entry, temporary: boolean): void {
    if (name.length > 3 || (name.length > 1 && SPARKS_OWN_SCHEMAS.test(name.at(-2) ?? "")))
      refuse(`the name ${nameText(name)}`);
    if (this.find(name)) this.version++;
    const lastingKey = entry.kind === "given" ? this.lastingKeyFor(name) : keyOf(this.fullName(name));
    if (this.isTemporary(name)) this.remove(name);
    if (!temporary) this.remove(name);
    if (!temporary) this.namespaces.add(keyOf(this.fullName(name).slice(0, -1)));
    this.entries.set(temporary ? keyOf(name) : lastingKey, { name, entry });
  }

  remove(name: Name): void {
    const entry = this.find(name);
    if (!entry) return;
    if (entry.kind === "table") entry.contents = undefined;
    this.entries.delete(this.keyFor(name));
    this.version++;
  }

  createSchema(name: Name, ifNotExists: boolean): void {
    const key = keyOf(this.fullName([...name, ""]).slice(0, -1));
    if (
      name.length > 2 ||
      /\W/.test(name.join("")) ||
      SPARKS_OWN_SCHEMAS.test(name.at(-1) ?? "") ||
      (this.namespaces.has(key) && !ifNotExists)
    ) {
      refuse(`creating the schema ${nameText(name)}`);
    }
    this.namespaces.add(key);
  }

  use(name: Name): void {
    const namespace = this.fullName([...name, ""]).slice(0, -1);
    this.namespace = this.namespaces.has(keyOf(namespace))
      ? namespace
      : refuse(`USE of ${nameText(name)}, in which the scenario has nothing,`);
  }

  /** Fails for a name that `find` does not know. */
  notFound(name: Name): never {
    const names = [...this.entries.values()].map((each) => each.name);
    // It may be another spelling of a qualified name, or name a catalog or a source of files.
    const hasNamesake = names.some((other) => keyOf(other.slice(-1)) === keyOf(name.slice(-1)));
    const atHome = name.length <= 2 && this.namespace[0] === HOME[0];
    if (!atHome || hasNamesake || /\W/.test(name.join("")) || SPARKS_OWN_SCHEMAS.test(name.at(-2) ?? ""))
      refuse(`the unknown table ${nameText(name)}`);
    const near = nearest(
      name.join("."),
      names.map((other) => other.join(".")),
    );
    const hint = near === undefined ? "" : ` Did you mean ${near}?`;
    return raise(
      "TABLE_OR_VIEW_NOT_FOUND",
      `There is no table or view ${nameText(name)}.${hint}`,
      quoteName(name.at(-1) ?? ""),
    );
  }

  private keyFor(name: Name): string {
    return this.isTemporary(name) ? keyOf(name) : this.lastingKeyFor(name);
  }

  private lastingKeyFor(name: Name): string {
    return keyOf(this.isGivenEverywhere(name) ? [...HOME, ...name] : this.fullName(name));
  }

  private fullName(name: Name): Name {
    return [...this.namespace.slice(0, Math.max(3 - name.length, 0)), ...name];
  }
}
