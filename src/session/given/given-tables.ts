import { SparkinError } from "../../errors.js";
import { nearest } from "../../nearest.js";
import { parseName, sqlName } from "../../sql/names.js";
import { type Declaration, named, tableKey } from "../../table/declaration.js";
import type { WrittenTable } from "../../table/written.js";
import { type Field, STRING } from "../../types/data-types.js";
import type { Table } from "../../types/values.js";
import { checkEqual } from "../checks/equal.js";
import { checkNotNull } from "../checks/not-null.js";
import { CheckFailed, describe, frameSubject } from "../checks/subject.js";
import type { Connection } from "../connection.js";
import { loadRows, tableFrame } from "../data-frame.js";
import { isParquet, loadFixture, loadInEngine, loadParquet, loadTable } from "../fixture.js";
import { pullRows } from "../snapshot.js";
import { runningStreams } from "../streams.js";
import { buildTable, hasDeclaredColumns } from "./build-table.js";
import type { RowSource } from "./row-sources.js";

export type TableKind = "table" | "stored" | "stream";

export interface GivenTable {
  /** As the step wrote it. */
  readonly name: string;
  readonly stored: boolean;
  /** A job that takes it as an argument gets a stream. */
  readonly isStream?: boolean;
  readonly sources: readonly RowSource[];
  /** The rows that it was given. Those of Parquet stay in the engine. */
  readonly table?: Table | undefined;
}

const keyOf = (name: string): string => tableKey(parseName(name));

/** The tables that a scenario has declared, and those that it has been given. */
export class GivenTables {
  readonly #declared = new Map<string, Declaration>();
  readonly #given = new Map<string, GivenTable>();

  constructor(
    private readonly connection: Connection,
    /** Whether a job may have changed a stored table. */
    private readonly hasRun: () => boolean,
  ) {}

  get all(): GivenTable[] {
    return [...this.#given.values()];
  }

  find(name: string): GivenTable | undefined {
    return this.#given.get(keyOf(name));
  }

  declarationOf(name: string): Declaration | undefined {
    return this.#declared.get(keyOf(name));
  }

  async give(name: string, source: RowSource, kind: TableKind): Promise<void> {
    await this.#load({ name, stored: kind === "stored", isStream: kind === "stream", sources: [source] });
    await runningStreams.get(this.connection)?.forget(parseName(name));
  }

  /** Applies to the table whether it is given before or after. One that is `open` gives way to one that is not. */
  async declare(declaration: Declaration): Promise<void> {
    const key = tableKey(declaration.name);
    const earlier = this.#declared.get(key);
    if (earlier && (declaration.open || earlier === declaration)) return;
    this.#declared.set(key, declaration);
    const given = this.#given.get(key);
    if (given === undefined) return;
    if (given.stored && this.hasRun() && !(await this.isAsGiven(given.name))) {
      if (declaration.open) return;
      throw new SparkinError(`"${given.name}" has been changed since it was given: declare its schema before that`);
    }
    await this.#load(given);
  }

  /** Declares tables, and makes an empty one of each that the scenario does not have. */
  async declareAndMake(declarations: readonly Declaration[]): Promise<void> {
    const made = new Set(this.hasRun() ? (await this.connection.tableNames()).map(tableKey) : []);
    for (const declaration of declarations) {
      await this.declare(declaration);
      const key = tableKey(declaration.name);
      if (this.#given.has(key) || made.has(key)) continue;
      const columns = declaration.columns.map(({ name, type = STRING }) => ({ name, type }));
      await this.connection.load(declaration.name, { columns, rows: [] }, { stored: true, declaration, lazy: true });
    }
  }

  /** A table that is not stored is loaded afresh with its added rows, which would undo what a job made of it. */
  async requireNotReplaced(name: string): Promise<void> {
    if (this.find(name)?.stored !== false || !this.hasRun() || (await this.isAsGiven(name))) return;
    throw new SparkinError(`a job has put other rows in place of the table "${name}": add rows before it runs`);
  }

  /** Resolves to the new rows, with all their columns. */
  async add(name: string, source: RowSource & { readonly written: WrittenTable }): Promise<Table> {
    const isDeclared = this.declarationOf(name) !== undefined && !this.declarationOf(name)?.open;
    const given = this.find(name) ?? (isDeclared ? { name, stored: true, sources: [] } : this.#notGiven(name));
    const sources = [...given.sources, source];
    if (!given.stored || !this.hasRun()) {
      const { columns = [], rows = [] } = (await this.#load({ ...given, sources })) ?? {};
      return { columns, rows: rows.slice(rows.length - source.written.rows.length + 1) };
    }

    // What the job has written stays, and so do any columns that it has added.
    const { connection } = this;
    const declaration = this.declarationOf(name);
    const now = await pullRows(connection, tableFrame(name), `the table "${name}"`, "add the rows with INSERT");
    const columns = now.columns.map((column) => ({ ...named(declaration?.columns ?? [], column.name), ...column }));
    const shape = { name: parseName(name), where: declaration?.where ?? "as it is now", columns };
    const added = await buildTable(connection, name, [source], shape, now.rows);
    const { text } = await loadRows(connection, added);
    await connection.run({ text: `INSERT INTO ${sqlName(parseName(name))} ${text}` });
    this.#given.set(keyOf(name), { ...given, sources });
    return added;
  }

  /** The rows of a table that came from a text file with no schema, read as other types. */
  async readAs(name: string, columns: readonly Field[]): Promise<Table | undefined> {
    const [source, second] = this.find(name)?.sources ?? [];
    if (source === undefined || second !== undefined || !("path" in source) || source.schema !== undefined)
      return undefined;
    if (this.declarationOf(name) || isParquet(source.path)) return undefined;
    if (this.hasRun() && !(await this.isAsGiven(name))) return undefined;
    const { readFixture } = await import("../../table/fixture/read-fixture.js");
    const typeOf = (column: string) => named(columns, column)?.type;
    return readFixture(source.path, { zone: source.zone, typeOf, keepUnfitDecimal() {} });
  }

  /** A job may put a view of its own in a given table's place, so the rows decide. */
  async isAsGiven(name: string): Promise<boolean> {
    const { connection } = this;
    const given = this.find(name);
    const source = given?.sources[0];
    if (source === undefined) return false;
    const copy = connection.privateName();
    if (given?.table) await connection.load([copy], given.table);
    else if ("path" in source) await loadFixture(connection, copy, source.path, source.schema);
    else return false;
    const subject = (table: string) => frameSubject(connection, table, tableFrame(table));
    return checkEqual(subject(name), subject(copy)).then(
      () => true,
      (error) => (error instanceof CheckFailed ? false : Promise.reject(error)),
    );
  }

  async #load(given: GivenTable): Promise<Table | undefined> {
    const { connection } = this;
    const { name, stored, sources } = given;
    const declaration = this.declarationOf(name);
    const isLoaded = await this.#loadInEngine(given, declaration);
    const table = isLoaded ? undefined : await buildTable(connection, name, sources, declaration);
    if (table) await loadTable(connection, name, table, stored ? { stored, declaration } : {});
    this.#given.set(keyOf(name), { ...given, table });
    return table;
  }

  /** The engine reads Parquet itself, whatever its size, unless its rows must be changed. */
  async #loadInEngine({ name, stored, sources }: GivenTable, declaration: Declaration | undefined): Promise<boolean> {
    const { connection } = this;
    const [source, second] = sources;
    if (source === undefined || second !== undefined || !("path" in source)) return false;
    const { path, schema } = source;
    if (declaration === undefined) return loadInEngine(connection, name, path, schema, { stored });
    if (!isParquet(path)) return false;
    const frame = tableFrame(name);
    await loadParquet(connection, name, path, schema);
    if (!hasDeclaredColumns(await describe(connection, frame), declaration)) return false;
    await checkNotNull({ connection, name: `the table "${name}"` }, frame, declaration.columns);
    if (stored) await loadParquet(connection, name, path, schema, { stored, declaration });
    return true;
  }

  #notGiven(name: string): never {
    const declared = [...this.#declared.values()].filter(({ open }) => !open).map((each) => each.name.join("."));
    const near = nearest(name, [...this.all.map((given) => given.name), ...declared]);
    const help = near === undefined ? `Give it first: a table "${name}":` : `Did you mean "${near}"?`;
    throw new SparkinError(`no table "${name}" has been given, so there is none to add rows to. ${help}`);
  }
}
