import type * as ast from "../../../sql/ast.js";
import { nearest } from "../../../table/nearest.js";
import { quoteName } from "../../../table/types.js";
import { nameText } from "../analysis/names.js";
import { raise, refuse } from "../expressions/failures.js";
import type { Plan } from "../plan/plan.js";
import type { Settings } from "./settings.js";

export interface View {
  readonly kind: "view";
  readonly query: ast.Query;
  /** The text that the query's spans lie in. */
  readonly statement: string;
  readonly names: readonly string[] | undefined;
  readonly settings: Settings;
  /** Its columns when it was created, as DDL. */
  readonly schema: string;
}

export type Entry = View | { readonly kind: "data"; readonly plan: Plan };

const keyOf = (name: ast.Name): string => nameText(name).toLowerCase();

/** A session's tables and views, by name. */
export class Catalog {
  private readonly entries = new Map<string, { name: ast.Name; entry: Entry }>();

  find(name: ast.Name): Entry | undefined {
    return this.entries.get(keyOf(name))?.entry;
  }

  put(name: ast.Name, entry: Entry): void {
    this.entries.set(keyOf(name), { name, entry });
  }

  remove(name: ast.Name): void {
    this.entries.delete(keyOf(name));
  }

  /** Fails for a name that `find` does not know. */
  notFound(name: ast.Name): never {
    const names = [...this.entries.values()].map((each) => each.name);
    // It may be another spelling of a qualified name, or name a catalog or a source of files.
    const last = name.at(-1)?.toLowerCase();
    if (
      name.length > 2 ||
      /\W/.test(name.join("")) ||
      names.some((other) => other.at(-1)?.toLowerCase() === last) ||
      isSparksOwn(name)
    ) {
      refuse(`the table ${nameText(name)}`);
    }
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
}

const isSparksOwn = (name: ast.Name): boolean =>
  name.length === 2 &&
  /^(global_temp|session|system|spark_catalog|orc|avro|xml|delta|iceberg|jdbc|binaryfile|kafka|hive|image|libsvm|noop|rate|console|socket)$/i.test(
    name[0] ?? "",
  );
