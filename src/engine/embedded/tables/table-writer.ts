import { PredictedError } from "../../../errors.js";
import type * as ast from "../../../sql/ast.js";
import { type Field, holdsType, structOf } from "../../../table/types.js";
import { nameText } from "../analysis/names.js";
import { sameName } from "../analysis/scope.js";
import type { Executor } from "../execution/executor.js";
import { at, raise, refuse, uncertain } from "../expressions/failures.js";
import { computed, project, rowsPlan } from "../plan/build.js";
import { type Plan, reference } from "../plan/plan.js";
import type { Analyzer } from "../session/analyzer.js";
import { resolveColumns } from "../session/views.js";
import { afterChange, afterMerge } from "./changes.js";
import { afterInsert } from "./insert.js";
import { StoredTable } from "./stored-table.js";

type Of<Kind> = Extract<ast.Statement, { kind: Kind }>;

const hasOddName = (columns: readonly Field[]): boolean =>
  holdsType(
    structOf(columns),
    (type) => type.kind === "struct" && type.fields.some(({ name }) => /^$|^_|[\s,;{}()=]/.test(name)),
  );

/** Delta Lake has its own errors for what goes wrong in a change, and skips files that Spark alone would read. */
const doubted = (error: unknown): never => {
  throw uncertain(error);
};

/** Runs the statements that make and change stored tables, as Delta Lake and Spark's Parquet tables do. */
export class TableWriter {
  /** As on Spark, a table that names no format is a Delta table once a stored table has been given. */
  private deltaByDefault = false;

  constructor(
    private readonly analyzer: Analyzer,
    private readonly executor: Executor,
  ) {}

  async store(name: ast.Name, rows: Plan): Promise<void> {
    await this.add(name, new StoredTable("delta", rows.output), rows);
    this.deltaByDefault = true;
  }

  async create(node: Of<"createTable">): Promise<void> {
    const format = node.format?.toLowerCase() ?? (this.deltaByDefault ? "delta" : "parquet");
    if (format !== "delta" && format !== "parquet") refuse(`a table of the format ${format}`);
    if (node.location !== undefined || node.options.length + node.properties.length > 0)
      refuse("a table with a location, options or properties");
    if (!node.columns === !node.query || (node.replace && format !== "delta") || /\W/.test(node.name.name.join("")))
      refuse("this form of CREATE TABLE");
    const rows = node.query ? await this.analyzer.plan(node.query) : rowsPlan(resolveColumns(node.columns ?? []), []);
    if (hasOddName(rows.output)) refuse("a table with a space, a bracket or the like in a column's name");
    const partitions = node.partitionedBy.flatMap((name) =>
      rows.output.filter((column) => sameName(column.name, name)),
    );
    // Spark's own tables put their partition columns last.
    const columns =
      format === "delta"
        ? rows.output
        : [...rows.output.filter((column) => !partitions.includes(column)), ...partitions];
    const table = new StoredTable(format, columns, node.partitionedBy);
    const existing = this.analyzer.catalog.find(node.name.name);
    if (existing && (existing.kind !== "table" || (node.replace && existing.format !== "delta")))
      refuse(`a table in place of ${nameText(node.name.name)}`);
    if (existing && node.ifNotExists) return;
    if (existing && !node.replace)
      at(node.name, () =>
        raise("TABLE_OR_VIEW_ALREADY_EXISTS", `There already is a table ${nameText(node.name.name)}.`),
      );
    const values = columns.map((column) => computed(table.assign(reference(column), column, this.analyzer.context)));
    await this.add(node.name.name, table, project(rows, values));
  }

  async insert(node: Of<"insert">): Promise<void> {
    const table = this.table(node.table);
    const rows = await this.analyzer
      .analyze((environment) => afterInsert(node, table, environment))
      .catch((error: unknown) => {
        // Spark lets the table's types and defaults settle the VALUES of an INSERT.
        throw error instanceof PredictedError && error.condition?.startsWith("INVALID_INLINE_TABLE")
          ? uncertain(error)
          : error;
      });
    await this.fill(table, rows);
  }

  async change(node: Of<"update" | "delete">): Promise<void> {
    const table = this.table(node.table);
    const rows = await this.analyzer.analyze((environment) => afterChange(node, table, environment)).catch(doubted);
    await this.fill(table, rows).catch(doubted);
  }

  async merge(node: Of<"merge">): Promise<void> {
    const table = this.table(node.table);
    const { rows, repeats } = await this.analyzer
      .analyze((environment) => afterMerge(node, table, environment))
      .catch(doubted);
    if (repeats && (await this.executor.query(repeats, 0).catch(doubted)).rowCount > 0) {
      const first = node.clauses.find((clause) => clause.when === "matched");
      if (!first || first.condition) refuse("a MERGE in which several source rows match one target row");
      raise(
        "DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE",
        "Several source rows match one row of the target.",
      );
    }
    await this.fill(table, rows).catch(doubted);
  }

  async truncate(node: Of<"truncate">): Promise<void> {
    const table = this.table(node.table);
    await this.fill(
      table,
      table.format === "delta" ? refuse("TRUNCATE on a Delta table") : rowsPlan(table.columns, []),
    );
  }

  private table(reference: ast.TableReference): StoredTable {
    const { catalog } = this.analyzer;
    return at(reference, () => {
      const entry = catalog.find(reference.name) ?? catalog.notFound(reference.name);
      return entry.kind === "table"
        ? entry
        : refuse(`writing to ${nameText(reference.name)}, which was not given as "a stored table",`);
    });
  }

  private async add(name: ast.Name, table: StoredTable, rows: Plan): Promise<void> {
    await this.fill(table, rows);
    this.analyzer.catalog.put(name, table, false);
  }

  private async fill(table: StoredTable, rows: Plan): Promise<void> {
    table.contents = (await this.executor.hold(rows)).table;
  }
}
