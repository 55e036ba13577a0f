import { SparkinError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import type { GivenTables } from "../../session/given/given-tables.js";
import { isPrivateName, sqlName } from "../../sql/names.js";
import { classify } from "../../sql/outline/statement.js";
import { tokenize } from "../../sql/tokens.js";
import { type Declaration, tableKey } from "../../table/declaration.js";
import type { DataType } from "../../types/data-types.js";
import { parseHeadingType } from "../../types/parse-type.js";
import type { Project } from "./find-project.js";
import type { DeclaredTable, Parts, Role } from "./messages.js";

interface Built {
  /** What the scenario had given under its name by then. */
  readonly given: unknown;
}

const byConnection = new WeakMap<Connection, DbtTables>();

/** What each of a scenario's tables is to dbt. */
export class DbtTables {
  readonly #built = new Map<string, Built>();
  readonly #views = new Set<string>();

  private constructor(
    private readonly connection: Connection,
    readonly givens: GivenTables,
  ) {}

  static of(connection: Connection, givens: GivenTables): DbtTables {
    const tables = byConnection.get(connection) ?? new DbtTables(connection, givens);
    byConnection.set(connection, tables);
    return tables;
  }

  noteBuilt(name: Parts): void {
    this.#built.set(tableKey(name), { given: this.givens.find(sqlName(name))?.sources });
  }

  noteStatement(text: string): void {
    for (const { verb, parts } of classify(tokenize(text)).targets) {
      if (verb === "createView") this.#views.add(tableKey(parts));
      else if (verb === "createTable" || verb === "drop") this.#views.delete(tableKey(parts));
    }
  }

  async list(): Promise<{ name: Parts; role: Role; isView: boolean }[]> {
    const keys = new Set((await this.connection.tableNames()).map(tableKey));
    const names = [...keys].sort().map((key) => JSON.parse(key) as Parts);
    return names
      .filter(([first]) => !isPrivateName(first))
      .map((name) => {
        const role = this.#roleOf(name);
        return { name, role, isView: role === "built" && this.#views.has(tableKey(name)) };
      });
  }

  #roleOf(name: Parts): Role {
    const given = this.givens.find(sqlName(name));
    const built = this.#built.get(tableKey(name));
    if (built !== undefined && built.given === given?.sources) return "built";
    if (given !== undefined) return given.stored ? "stored" : "given";
    const declaration = this.givens.declarationOf(sqlName(name));
    return declaration && !declaration.open ? "declared" : "stored";
  }
}

/** dbt checks a data_type only under a contract, so it may be any word. Then the cells decide. */
function typeOf(text: string | null): DataType | undefined {
  try {
    return text === null ? undefined : parseHeadingType(text.replace(/^(text|varchar)$/i, "string"));
  } catch (error) {
    if (error instanceof SparkinError) return undefined;
    throw error;
  }
}

export const declarationOf = ({ name, where, columns }: DeclaredTable, project: Project): Declaration => ({
  name,
  where: project.label(where),
  columns: columns.map(({ name, type }) => ({ name, type: typeOf(type) })),
  open: true,
});
